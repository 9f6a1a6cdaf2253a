// The floor for interpreter.toy: a value is a tagged union that holds a complex
// number in place, and frames and nodes lie on the stack.
#include "harness.h"

typedef enum { INT, FLOAT, BOOL, COMPLEX } Type;
typedef enum { ADD, SUB, MUL, DIV, REM, LESS } Op;
typedef enum { CONSTANT, LOCAL, BINARY, NORM, CALL, ASSIGN, IF, WHILE, RETURN } Kind;

typedef struct { Type type; union { long i; double re; }; double im; } Value;

typedef struct Node Node;
typedef const Node *const *Block; // ends in NULL
struct Node {
    Kind kind;
    int index; // of a slot, an operator or a function
    const Node *left, *right;
    Block then, otherwise;
    Value value;
};
typedef struct { int slots; Block body; } Function;

static inline Value integer(long i) { return (Value){INT, .i = i}; }
static inline Value boolean(bool b) { return (Value){BOOL, .i = b}; }
static inline Value complex_value(double re, double im) { return (Value){COMPLEX, .re = re, im}; }

static inline Value expect(Type type, Value value) {
    if (value.type != type) abort();
    return value;
}

static inline Value apply(Op op, Value a, Value b) {
    expect(a.type, b);
    if (a.type == INT) {
        switch (op) {
        case ADD: return integer(a.i + b.i);
        case SUB: return integer(a.i - b.i);
        case MUL: return integer(a.i * b.i);
        case DIV: return integer(a.i / b.i);
        case REM: return integer(a.i % b.i);
        case LESS: return boolean(a.i < b.i);
        }
    }
    if (a.type == COMPLEX && op == ADD) return complex_value(a.re + b.re, a.im + b.im);
    if (a.type == COMPLEX && op == MUL) return complex_value(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
    if (a.type == FLOAT && op == LESS) return boolean(a.re < b.re);
    abort();
}

static Value call(const Function *script, int index, Value argument);

static Value evaluate(const Function *script, const Node *node, const Value *frame) {
    switch (node->kind) {
    case LOCAL: return frame[node->index];
    case CONSTANT: return node->value;
    case BINARY: {
        Value left = evaluate(script, node->left, frame);
        return apply(node->index, left, evaluate(script, node->right, frame));
    }
    case NORM: {
        Value z = expect(COMPLEX, evaluate(script, node->left, frame));
        return (Value){FLOAT, .re = z.re * z.re + z.im * z.im};
    }
    default: return call(script, node->index, evaluate(script, node->left, frame));
    }
}

static inline bool holds(const Function *script, const Node *condition, const Value *frame) {
    return expect(BOOL, evaluate(script, condition, frame)).i;
}

static bool execute(const Function *script, Block block, Value *frame, Value *result) {
    for (const Node *node; (node = *block); block++) {
        if (node->kind == ASSIGN) {
            frame[node->index] = evaluate(script, node->left, frame);
        } else if (node->kind == IF) {
            Block taken = holds(script, node->left, frame) ? node->then : node->otherwise;
            if (execute(script, taken, frame, result)) return true;
        } else if (node->kind == WHILE) {
            while (holds(script, node->left, frame)) {
                if (execute(script, node->then, frame, result)) return true;
            }
        } else {
            *result = evaluate(script, node->left, frame);
            return true;
        }
    }
    return false;
}

static Value call(const Function *script, int index, Value argument) {
    Value frame[script[index].slots], result;
    frame[0] = argument;
    execute(script, script[index].body, frame, &result);
    return result;
}

#define Number(n) (&(Node){CONSTANT, .value = {INT, .i = n}})
#define Real(x) (&(Node){CONSTANT, .value = {FLOAT, .re = x}})
#define Local(slot) (&(Node){LOCAL, .index = slot})
#define Binary(op, a, b) (&(Node){BINARY, op, .left = a, b})
#define Norm(z) (&(Node){NORM, .left = z})
#define Call(function, x) (&(Node){CALL, function, .left = x})
#define Assign(slot, x) (&(Node){ASSIGN, slot, .left = x})
#define If(test, yes, no) (&(Node){IF, .left = test, .then = yes, no})
#define While(test, ...) (&(Node){WHILE, .left = test, .then = Do(__VA_ARGS__)})
#define Return(x) (&(Node){RETURN, .left = x})
#define Do(...) ((const Node *[]){__VA_ARGS__, NULL})

static void run(long rounds) {
    const Node *n = Local(0), *count = Local(1), *c = Local(0), *z = Local(1), *steps = Local(2);
    Function script[] = {
        {1, Do(If(Binary(LESS, n, Number(2)), Do(Return(n)), Do(NULL)),
               Return(Binary(ADD, Call(0, Binary(SUB, n, Number(1))), Call(0, Binary(SUB, n, Number(2))))))},
        {2, Do(Assign(1, Number(0)),
               While(Binary(LESS, Number(1), n),
                     If(Binary(LESS, Binary(REM, n, Number(2)), Number(1)),
                        Do(Assign(0, Binary(DIV, n, Number(2)))),
                        Do(Assign(0, Binary(ADD, Binary(MUL, n, Number(3)), Number(1))))),
                     Assign(1, Binary(ADD, count, Number(1)))),
               Return(count))},
        {3, Do(Assign(1, c),
               Assign(2, Number(0)),
               While(Binary(LESS, steps, Number(200)),
                     If(Binary(LESS, Real(4.0), Norm(z)), Do(Return(steps)), Do(NULL)),
                     Assign(1, Binary(ADD, Binary(MUL, z, z), c)),
                     Assign(2, Binary(ADD, steps, Number(1)))),
               Return(steps))},
    };
    long totals[3] = {0};
    for (long round = 0; round < rounds; round++) {
        Value point = complex_value(round % 50 * 0.04 - 1.5, round % 37 * 0.025);
        totals[0] += expect(INT, call(script, 0, integer(8 + round % 4))).i;
        totals[1] += expect(INT, call(script, 1, integer(27 + round))).i;
        totals[2] += expect(INT, call(script, 2, point)).i;
    }
    printf("fibonacci %ld\ncollatz %ld\norbit %ld\n", totals[0], totals[1], totals[2]);
}
