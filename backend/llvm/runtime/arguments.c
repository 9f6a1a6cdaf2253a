// The command line, as a static vector that args() copies.
#include "runtime.h"

static Vector arguments;

void toyrt_set_arguments(int count, char **words) {
    if (count <= 0) return;
    String **strings = toyrt_need(calloc((size_t)count, sizeof *strings));
    for (int i = 0; i < count; i++) {
        size_t length = strlen(words[i]);
        strings[i] = toyrt_need(malloc(sizeof(String) + length + 1));
        strings[i]->length = (int64_t)length;
        memcpy(strings[i]->bytes, words[i], length + 1);
    }
    arguments = (Vector){count, count, (char *)strings};
}

const Vector *toyrt_arguments(void) { return &arguments; }
