// The floor for invoices.toy: each piece is written straight into one buffer.
// A writer takes the place to write at and returns the end of what it wrote.
#include "harness.h"

typedef struct { const char *bytes; long length; } Text;
typedef struct { long year, month, day; } Date;
typedef struct { Text product; long quantity, cents; } Item;
typedef struct { long number; Date date; Text first, last; long count; Item items[6]; } Invoice;

#define T(literal) {literal, sizeof literal - 1}
#define PUT(out, literal) put(out, (Text)T(literal))
#define PICK(rng, words) words[below(rng, sizeof words / sizeof *words)]

static const Text first_names[] = {T("ada"), T("grace"), T("alan"), T("edsger"), T("barbara"), T("niklaus")};
static const Text last_names[] = {T("stone"), T("rivers"), T("marsh"), T("underhill"), T("fields")};
static const Text products[] = {
    T("bolt"), T("washer"), T("hinge"), T("copper pipe"), T("valve"), T("pressure gauge"), T("pump"),
};

static inline char *put(char *out, Text text) {
    memcpy(out, text.bytes, text.length);
    return out + text.length;
}

// Widens what lies between start and end.
static inline char *pad_left(char *start, char *end, long width) {
    long missing = width - (end - start);
    if (missing <= 0) return end;
    memmove(start + missing, start, end - start);
    memset(start, ' ', missing);
    return start + width;
}

static inline char *pad_right(char *start, char *end, long width) {
    while (end - start < width) *end++ = ' ';
    return end;
}

static inline char *capitalized(char *out, Text word) {
    char *end = put(out, word);
    *out -= 32;
    return end;
}

static inline char *zero_padded(char *out, unsigned long n, long width) {
    long digits = 1;
    for (unsigned long rest = n; rest >= 10; rest /= 10) digits++;
    if (digits < width) digits = width;
    for (char *at = out + digits; at > out; n /= 10) *--at = '0' + n % 10;
    return out + digits;
}

static char *grouped(char *out, long n) {
    if (n < 1000) return zero_padded(out, n, 1);
    return zero_padded(PUT(grouped(out, n / 1000), ","), n % 1000, 3);
}

static char *money(char *out, long cents) {
    out = grouped(PUT(out, "$"), cents / 100);
    return zero_padded(PUT(out, "."), cents % 100, 2);
}

static char *format_date(char *out, Date date) {
    out = zero_padded(out, date.year, 1);
    out = zero_padded(PUT(out, "-"), date.month, 2);
    return zero_padded(PUT(out, "-"), date.day, 2);
}

static char *format_item(char *out, const Item *item) {
    out = pad_right(out, capitalized(out, item->product), 15);
    out = PUT(pad_left(out, zero_padded(out, item->quantity, 1), 3), " x ");
    out = PUT(pad_left(out, money(out, item->cents), 8), " = ");
    return pad_left(out, money(out, item->quantity * item->cents), 11);
}

static char *format_invoice(char *out, const Invoice *invoice) {
    out = zero_padded(PUT(out, "Invoice "), invoice->number, 7);
    out = format_date(PUT(out, " of "), invoice->date);
    out = capitalized(PUT(out, "\nFor "), invoice->last);
    out = PUT(capitalized(PUT(out, ", "), invoice->first), "\n");
    long total = 0;
    for (const Item *item = invoice->items; item < invoice->items + invoice->count; item++) {
        out = PUT(format_item(out, item), "\n");
        total += item->quantity * item->cents;
    }
    return PUT(money(PUT(out, "Total "), total), "\n");
}

static void random_invoice(Rng *rng, long number, Invoice *invoice) {
    invoice->number = number;
    invoice->date.year = 2000 + below(rng, 30);
    invoice->date.month = 1 + below(rng, 12);
    invoice->date.day = 1 + below(rng, 28);
    invoice->first = PICK(rng, first_names);
    invoice->last = PICK(rng, last_names);
    invoice->count = 1 + below(rng, 6);
    for (Item *item = invoice->items; item < invoice->items + invoice->count; item++) {
        item->product = PICK(rng, products);
        item->quantity = 1 + below(rng, 40);
        item->cents = 5 + below(rng, 90000);
    }
}

static void run(long count) {
    Rng rng = 8;
    long bytes = 0;
    uint64_t sum = 0;
    for (long number = 0; number < count; number++) {
        Invoice invoice;
        char text[512];
        random_invoice(&rng, number, &invoice);
        long length = format_invoice(text, &invoice) - text;
        if (number == 0) fwrite(text, 1, length, stdout);
        bytes += length;
        for (long i = 0; i < length; i++) sum = sum * 31 + text[i];
    }
    printf("bytes %ld\nchecksum %ld\n", bytes, (long)sum);
}
