// The floor for pipeline.toy: with its closures gone, each query is one loop.
#include "harness.h"

enum { ORDERS = 1000 };

typedef struct { long region, product, quantity, price; } Order;
typedef struct { long count, total, largest; } Summary;

static inline long amount(const Order *order) { return order->quantity * order->price; }

static inline void tally(Summary *summary, long value) {
    summary->count++;
    summary->total += value;
    if (value > summary->largest) summary->largest = value;
}

static Summary discounted(const Order *orders, long region, long percent) {
    Summary summary = {0};
    for (const Order *o = orders; o < orders + ORDERS; o++) {
        if (o->region != region) tally(&summary, amount(o) * (100 - percent) / 100);
    }
    return summary;
}

static Summary first_large(const Order *orders, long threshold) {
    Summary summary = {0};
    for (const Order *o = orders; o < orders + ORDERS; o++) {
        if (amount(o) <= threshold) continue;
        tally(&summary, amount(o));
        if (summary.count == 200) break;
    }
    return summary;
}

static Summary swings(const Order *orders, long product) {
    Summary summary = {0};
    bool started = false;
    long previous = 0;
    for (const Order *o = orders; o < orders + ORDERS; o++) {
        if (o->product == product) continue;
        if (started) tally(&summary, labs(amount(o) - previous));
        previous = amount(o);
        started = true;
    }
    return summary;
}

static void merge(Summary *all, Summary part) {
    all->count += part.count;
    all->total += part.total;
    if (part.largest > all->largest) all->largest = part.largest;
}

static void run(long rounds) {
    Rng rng = 3;
    static Order orders[ORDERS];
    for (Order *o = orders; o < orders + ORDERS; o++) {
        o->region = below(&rng, 8);
        o->product = below(&rng, 50);
        o->quantity = 1 + below(&rng, 20);
        o->price = 100 + below(&rng, 900);
    }
    Summary all = {0};
    for (long round = 0; round < rounds; round++) {
        long region = below(&rng, 8);
        merge(&all, discounted(orders, region, below(&rng, 30)));
        merge(&all, first_large(orders, below(&rng, 10000)));
        merge(&all, swings(orders, below(&rng, 50)));
    }
    printf("sales %ld\ntotal %ld\nlargest %ld\n", all.count, all.total, all.largest);
}
