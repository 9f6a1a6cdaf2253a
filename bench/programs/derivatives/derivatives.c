// The floor for derivatives.toy: the nodes of a study die together, so they are
// cut from an arena that its place in the history keeps and reuses.
#include "harness.h"

enum { CONSTANT, VARIABLE, ADDITION, MULTIPLICATION };
enum { HISTORY_LENGTH = 512 };
enum { ARENA_NODES = 1023 + 3 * 511 }; // a full tree of depth 9, and three for each operator

typedef struct Node { long kind; uint64_t value; const struct Node *left, *right; } Node;
typedef struct { const Node *function, *slope; Node *arena; } Study;
typedef struct { long nodes, height; } Shape;
typedef struct { long nodes, deepest; uint64_t checksum; } Report;

static const Node zero = {CONSTANT, .value = 0}, one = {CONSTANT, .value = 1}, x = {VARIABLE, .value = 0};
static Node *next_free;

static inline const Node *make(long kind, uint64_t value, const Node *left, const Node *right) {
    *next_free = (Node){kind, value, left, right};
    return next_free++;
}

static inline const Node *number(uint64_t value) { return make(CONSTANT, value, NULL, NULL); }

static inline bool is_number(const Node *node, uint64_t value) {
    return node->kind == CONSTANT && node->value == value;
}

static inline const Node *sum(const Node *a, const Node *b) {
    if (is_number(a, 0)) return b;
    if (is_number(b, 0)) return a;
    if (a->kind == CONSTANT && b->kind == CONSTANT) return number(a->value + b->value);
    return make(ADDITION, 0, a, b);
}

static inline const Node *product(const Node *a, const Node *b) {
    if (is_number(a, 0) || is_number(b, 0)) return &zero;
    if (is_number(a, 1)) return b;
    if (is_number(b, 1)) return a;
    if (a->kind == CONSTANT && b->kind == CONSTANT) return number(a->value * b->value);
    return make(MULTIPLICATION, 0, a, b);
}

static const Node *random_polynomial(Rng *rng, long depth) {
    if (depth == 0) return below(rng, 2) == 0 ? &x : number(2 + below(rng, 8));
    const Node *left = random_polynomial(rng, depth - 1);
    const Node *right = random_polynomial(rng, depth - 1);
    return depth % 3 == 1 ? product(left, right) : sum(left, right);
}

static const Node *derive(const Node *node) {
    if (node->kind == CONSTANT) return &zero;
    if (node->kind == VARIABLE) return &one;
    if (node->kind == ADDITION) return sum(derive(node->left), derive(node->right));
    return sum(product(derive(node->left), node->right), product(node->left, derive(node->right)));
}

static uint64_t evaluate(const Node *node, uint64_t at) {
    if (node->kind == CONSTANT) return node->value;
    if (node->kind == VARIABLE) return at;
    uint64_t left = evaluate(node->left, at), right = evaluate(node->right, at);
    return node->kind == ADDITION ? left + right : left * right;
}

static Shape shape(const Node *node) {
    if (!node) return (Shape){0, 0};
    Shape left = shape(node->left), right = shape(node->right);
    return (Shape){left.nodes + right.nodes + 1, (left.height > right.height ? left.height : right.height) + 1};
}

static void retire(Report *report, const Study *study) {
    if (!study->function) return;
    Shape found = shape(study->function);
    report->nodes += found.nodes;
    if (found.height > report->deepest) report->deepest = found.height;
    report->checksum = report->checksum * 31 + evaluate(study->slope, 3);
}

static void run(long count) {
    Rng rng = 9;
    static Study history[HISTORY_LENGTH];
    Report report = {0};
    for (long i = 0; i < count; i++) {
        Study *study = &history[i % HISTORY_LENGTH];
        retire(&report, study);
        if (!study->arena) study->arena = malloc(ARENA_NODES * sizeof(Node));
        next_free = study->arena;
        study->function = random_polynomial(&rng, 8 + below(&rng, 2));
        study->slope = derive(study->function);
    }
    for (int i = 0; i < HISTORY_LENGTH; i++) retire(&report, &history[i]);
    printf("nodes %ld\ndeepest %ld\nchecksum %ld\n", report.nodes, report.deepest, (long)report.checksum);
}
