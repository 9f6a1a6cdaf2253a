// The C half of checksum.toy. Toy's int is int64_t, and its str arrives as const char *.
#include <stdint.h>

int64_t adler32(const char *text, int64_t length) {
    const int64_t modulus = 65521;
    int64_t low = 1, high = 0;
    for (int64_t i = 0; i < length; i++) {
        low = (low + (unsigned char)text[i]) % modulus;
        high = (high + low) % modulus;
    }
    return high << 16 | low;
}
