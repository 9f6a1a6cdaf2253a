// The floor for network.toy: events lie flat in a heap of fixed size.
#include "harness.h"

enum { ROUTERS = 32, PACKETS = 4 * ROUTERS };

typedef struct { long target, sent; } Packet;
typedef struct { long time, router; Packet packet; } Event;
typedef struct { long count, total, worst; } Tally;
typedef struct { long free_at; Tally waits; } Router;
typedef struct { Event items[PACKETS]; long length; } Heap;
typedef struct { Router routers[ROUTERS]; Heap events; Tally journeys; Rng rng; } Network;

static inline long max(long a, long b) { return b > a ? b : a; }

static inline void add(Heap *heap, Event item) {
    Event *items = heap->items;
    long i = heap->length++;
    for (; i > 0 && item.time < items[(i - 1) / 2].time; i = (i - 1) / 2) items[i] = items[(i - 1) / 2];
    items[i] = item;
}

static inline Event take_first(Heap *heap) {
    Event *items = heap->items;
    long length = --heap->length, i = 0;
    Event first = items[0], last = items[length];
    while (2 * i + 1 < length) {
        long child = 2 * i + 1;
        if (child + 1 < length && items[child + 1].time < items[child].time) child++;
        if (items[child].time >= last.time) break;
        items[i] = items[child];
        i = child;
    }
    items[i] = last;
    return first;
}

static inline void note(Tally *tally, long value) {
    *tally = (Tally){tally->count + 1, tally->total + value, max(tally->worst, value)};
}

static inline void send(Network *network, long time, long router) {
    add(&network->events, (Event){time, router, {below(&network->rng, ROUTERS), time}});
}

static void handle(Network *network, Event event) {
    if (event.router == event.packet.target) {
        note(&network->journeys, event.time - event.packet.sent);
        send(network, event.time + below(&network->rng, 50), event.router);
        return;
    }
    Router *router = &network->routers[event.router];
    long start = max(event.time, router->free_at);
    note(&router->waits, start - event.time);
    router->free_at = start + 1 + below(&network->rng, 8);
    long wrong = event.router ^ event.packet.target, bit = wrong & -wrong;
    add(&network->events, (Event){router->free_at + 2 + bit, event.router ^ bit, event.packet});
}

static void run(long thousands) {
    Network network = {.rng = 10};
    for (long i = 0; i < PACKETS; i++) send(&network, i, i % ROUTERS);
    for (long i = 0; i < thousands * 1000; i++) handle(&network, take_first(&network.events));
    long waited = 0, worst = 0;
    for (int i = 0; i < ROUTERS; i++) {
        waited += network.routers[i].waits.total;
        worst = max(worst, network.routers[i].waits.worst);
    }
    printf("journeys %ld %ld %ld\n", network.journeys.count, network.journeys.total, network.journeys.worst);
    printf("waits %ld %ld\n", waited, worst);
}
