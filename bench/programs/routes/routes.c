// The floor for routes.toy: keys and values lie in the slots, the only allocation.
#include "harness.h"

typedef struct { long x, y; } Stop;
typedef struct { Stop origin, target; long hour; } Route;
typedef struct { long journeys, minutes; } Times;
typedef struct { Route key; Times value; bool used; } Entry;
typedef struct { Entry *slots; long capacity, count; } Table;

static inline long hash_route(const Route *route) {
    long origin = route->origin.x * 31 + route->origin.y;
    long target = route->target.x * 31 + route->target.y;
    return (uint64_t)((origin * 1021 + target) * 31 + route->hour) * 0x2545F4914F6CDD1Du >> 32;
}

static inline bool same(const Route *a, const Route *b) {
    return a->origin.x == b->origin.x && a->origin.y == b->origin.y &&
           a->target.x == b->target.x && a->target.y == b->target.y && a->hour == b->hour;
}

static inline Entry *locate(const Table *table, const Route *key) {
    long mask = table->capacity - 1;
    long i = hash_route(key) & mask;
    while (table->slots[i].used && !same(&table->slots[i].key, key)) i = (i + 1) & mask;
    return &table->slots[i];
}

static void grow(Table *table) {
    Table old = *table;
    table->capacity *= 2;
    table->slots = calloc(table->capacity, sizeof(Entry));
    for (Entry *e = old.slots; e < old.slots + old.capacity; e++) {
        if (e->used) *locate(table, &e->key) = *e;
    }
    free(old.slots);
}

static inline const Times *get(const Table *table, const Route *key) {
    const Entry *entry = locate(table, key);
    return entry->used ? &entry->value : NULL;
}

static inline void put(Table *table, const Route *key, Times value) {
    Entry *entry = locate(table, key);
    if (entry->used) {
        entry->value = value;
        return;
    }
    *entry = (Entry){*key, value, true};
    if (2 * ++table->count > table->capacity) grow(table);
}

static inline Route random_route(Rng *rng, long hours) {
    Route route;
    route.origin.x = below(rng, 6);
    route.origin.y = below(rng, 6);
    route.target.x = below(rng, 6);
    route.target.y = below(rng, 6);
    route.hour = below(rng, hours);
    return route;
}

static void record(Table *table, const Route *route, long minutes) {
    const Times *old = get(table, route);
    put(table, route, old ? (Times){old->journeys + 1, old->minutes + minutes} : (Times){1, minutes});
}

// Returns -1 when nothing is known.
static long estimate(const Table *table, Route route) {
    const Times *times = get(table, &route);
    if (!times) times = get(table, &(Route){route.target, route.origin, route.hour - 1});
    return times ? times->minutes / times->journeys : -1;
}

static void run(long days) {
    Rng rng = 4;
    Table table = {calloc(16, sizeof(Entry)), 16, 0};
    long answered = 0, minutes = 0;
    for (long i = 0; i < days * 2000; i++) {
        Route route = random_route(&rng, 8);
        long blocks = labs(route.origin.x - route.target.x) + labs(route.origin.y - route.target.y);
        record(&table, &route, 3 * blocks + below(&rng, 10));
        long guess = estimate(&table, random_route(&rng, 10));
        if (guess >= 0) {
            answered++;
            minutes += guess;
        }
    }
    printf("routes %ld\nanswered %ld\nminutes %ld\n", table.count, answered, minutes);
}
