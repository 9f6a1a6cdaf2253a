// The floor for calculator.toy: tokens are values, names are compared in place,
// and a fault is a field of the parser that each caller tests.
#include "harness.h"

// The kind of an operator or a bracket is its character.
enum { END_OF_TEXT, NUMBER, NAME };
enum { FORMULAS = 300, VARIABLES = 4 };
typedef enum { NO_FAULT, SYNTAX, UNKNOWN_NAME, DIVISION } Fault;

typedef struct { long kind, start, end, value; } Token;
typedef struct { const char *name; long length, value; } Variable;
typedef struct {
    const char *text;
    const Variable *variables;
    Token token;
    Fault fault;
    const char *message;
    long position;
} Parser;

static long fail(Parser *p, Fault fault, const char *message, long position) {
    p->fault = fault;
    p->message = message;
    p->position = position;
    return 0;
}

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_letter(char c) { return c >= 'a' && c <= 'z'; }

static inline bool advance(Parser *p) {
    const char *text = p->text;
    long i = p->token.end;
    while (text[i] == ' ') i++;
    long start = i;
    char c = text[i];
    if (c == 0) {
        p->token = (Token){END_OF_TEXT, i, i, 0};
    } else if (is_digit(c)) {
        long value = 0;
        for (; is_digit(text[i]); i++) value = value * 10 + (text[i] - '0');
        p->token = (Token){NUMBER, start, i, value};
    } else if (is_letter(c)) {
        while (is_letter(text[i])) i++;
        p->token = (Token){NAME, start, i, 0};
    } else if ((c >= '(' && c <= '+') || c == '-' || c == '/') {
        p->token = (Token){c, start, i + 1, 0};
    } else {
        return fail(p, SYNTAX, "stray character", start);
    }
    return true;
}

static long look_up(Parser *p, Token token) {
    long length = token.end - token.start;
    for (const Variable *v = p->variables; v < p->variables + VARIABLES; v++) {
        if (v->length == length && memcmp(v->name, p->text + token.start, length) == 0) return v->value;
    }
    return fail(p, UNKNOWN_NAME, "unknown name", token.start);
}

static long sum(Parser *p);

static long factor(Parser *p) {
    Token token = p->token;
    if (!advance(p)) return 0;
    if (token.kind == NUMBER) return token.value;
    if (token.kind == NAME) return look_up(p, token);
    if (token.kind == '-') return -factor(p);
    if (token.kind != '(') return fail(p, SYNTAX, "expected a value", token.start);
    long value = sum(p);
    if (p->fault) return 0;
    if (p->token.kind != ')') return fail(p, SYNTAX, "expected a closing bracket", p->token.start);
    advance(p);
    return value;
}

static long product(Parser *p) {
    long value = factor(p);
    while (!p->fault && (p->token.kind == '*' || p->token.kind == '/')) {
        long operator = p->token.kind;
        if (!advance(p)) return 0;
        long right = factor(p);
        if (p->fault) return 0;
        if (operator == '*') value = (uint64_t)value * right;
        else if (right == 0) return fail(p, DIVISION, "division by zero", 0);
        else value /= right;
    }
    return value;
}

static long sum(Parser *p) {
    uint64_t value = product(p);
    while (!p->fault && (p->token.kind == '+' || p->token.kind == '-')) {
        long operator = p->token.kind;
        if (!advance(p)) return 0;
        long right = product(p);
        value = operator == '+' ? value + right : value - right;
    }
    return value;
}

static long evaluate(Parser *p) {
    if (!advance(p)) return 0;
    long value = sum(p);
    if (!p->fault && p->token.kind != END_OF_TEXT) return fail(p, SYNTAX, "expected an operator", p->token.start);
    return value;
}

static const char *const names[] = {"rate", "hours", "tax", "bonus"};
static const char *const operators[] = {" + ", " - ", " * ", " / "};
static const char *const mistakes[] = {"?", "rat", "(", "1 2", ")"};

// Writes a formula at out and returns its end.
static char *formula(char *out, Rng *rng, long depth) {
    if (depth == 0) {
        long pick = below(rng, 100);
        if (pick < 2) return stpcpy(out, mistakes[below(rng, 5)]);
        if (pick < 25) return stpcpy(out, names[below(rng, 4)]);
        return out + sprintf(out, "%ld", below(rng, 200) - 20);
    }
    char *end = formula(out, rng, depth - 1);
    end = stpcpy(end, operators[below(rng, 4)]);
    end = formula(end, rng, below(rng, depth));
    if (below(rng, 2) != 0) return end;
    memmove(out + 1, out, end - out);
    *out = '(';
    return stpcpy(end + 1, ")");
}

static void run(long rounds) {
    Rng rng = 5;
    static char sheet[FORMULAS][192]; // 16 values, 15 operators and their brackets fit
    for (int i = 0; i < FORMULAS; i++) formula(sheet[i], &rng, 4);
    uint64_t total = 0;
    long syntax = 0, unknown = 0, divisions = 0;
    for (long round = 0; round < rounds; round++) {
        Variable variables[VARIABLES];
        for (int i = 0; i < VARIABLES; i++) variables[i] = (Variable){names[i], strlen(names[i]), below(&rng, 50)};
        for (int i = 0; i < FORMULAS; i++) {
            Parser p = {.text = sheet[i], .variables = variables};
            long value = evaluate(&p);
            switch (p.fault) {
            case NO_FAULT: total += value; break;
            case SYNTAX: syntax += p.position + strlen(p.message); break;
            case UNKNOWN_NAME: unknown += p.position; break;
            case DIVISION: divisions++; break;
            }
        }
    }
    printf("total %ld\nfaults %ld %ld %ld\n", (long)total, syntax, unknown, divisions);
}
