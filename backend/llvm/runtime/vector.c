// The buffers of vectors. A header that comes here stays in memory, where the collector finds its buffer.
#include "runtime.h"

#include <gc/gc.h>

// An outgrown buffer of this size is freed at once: only its header knew of it.
enum { WORTH_FREEING = 4096, SMALLEST_CAPACITY = 4 };

// Gives the vector a new buffer, without its elements.
void toyrt_reserve(Vector *vector, int64_t capacity, int64_t element_bytes, int64_t scanned) {
    int64_t bytes;
    if (__builtin_mul_overflow(capacity, element_bytes, &bytes)) toyrt_fatal("out of memory");
    vector->buffer = toyrt_allocate((uint64_t)bytes, scanned);
    vector->capacity = capacity;
}

// Makes the capacity of a full vector the next power of two.
void toyrt_grow(Vector *vector, int64_t element_bytes, int64_t scanned) {
    char *old = vector->buffer;
    int64_t length = vector->length;
    if (length >> 62) toyrt_fatal("out of memory");
    int64_t capacity = length < SMALLEST_CAPACITY ? SMALLEST_CAPACITY : (int64_t)1 << (64 - __builtin_clzll((uint64_t)length));
    toyrt_reserve(vector, capacity, element_bytes, scanned);
    size_t bytes = (size_t)(length * element_bytes);
    if (bytes > 0) memcpy(vector->buffer, old, bytes);
    if (bytes >= WORTH_FREEING && GC_base(old) == old) GC_free(old);
}
