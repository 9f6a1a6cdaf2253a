#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

bool negate(bool b) { return !b; }

void shout(const char *text) { printf("in C: %s\n", text); }

int64_t toy_alloc(int64_t n) { return n + 1; }

// The pointer is kept in a form that the collector does not recognize.
static uintptr_t hidden;

void keep(void *cell) { hidden = ~(uintptr_t)cell; }

int64_t kept_value(void) { return *(int64_t *)~hidden; }
