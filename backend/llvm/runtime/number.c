// The text of an int.
#include "runtime.h"

static uint64_t magnitude(int64_t n) { return n < 0 ? -(uint64_t)n : (uint64_t)n; }

int64_t toyrt_int_length(int64_t n) {
    uint64_t rest = magnitude(n);
    int64_t length = n < 0 ? 2 : 1;
    for (; rest >= 10000; rest /= 10000) length += 4;
    return length + (rest >= 10) + (rest >= 100) + (rest >= 1000);
}

// The length must be that of toyrt_int_length.
void toyrt_put_int(char *to, int64_t length, int64_t n) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    uint64_t rest = magnitude(n);
    char *end = to + length;
    *to = '-';
    for (; rest >= 100; rest /= 100) memcpy(end -= 2, pairs + 2 * (rest % 100), 2);
    if (rest >= 10) {
        memcpy(end - 2, pairs + 2 * rest, 2);
    } else {
        end[-1] = (char)('0' + rest);
    }
}

void toyrt_add_int(Text *text, int64_t n) {
    int64_t length = toyrt_int_length(n);
    toyrt_make_room(text, (size_t)length);
    toyrt_put_int(text->bytes + text->used, length, n);
    text->used += (size_t)length;
}
