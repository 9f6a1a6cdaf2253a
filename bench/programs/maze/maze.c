// The floor for maze.toy: neighbours go to an array on the stack, and every
// search reuses one queue, one table of distances and one path.
#include "harness.h"

enum { SIDE = 64, CELLS = SIDE * SIDE };

typedef struct { long x, y; } Point;

static const Point directions[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
static bool walls[CELLS];
static long distances[CELLS];
static Point queue[CELLS], path[CELLS];

static inline Point plus(Point a, Point b) { return (Point){a.x + b.x, a.y + b.y}; }
static inline Point minus(Point a, Point b) { return (Point){a.x - b.x, a.y - b.y}; }
static inline bool same(Point a, Point b) { return a.x == b.x && a.y == b.y; }
static inline long cell(Point p) { return p.y * SIDE + p.x; }

static inline bool is_open(Point p) {
    return p.x >= 0 && p.y >= 0 && p.x < SIDE && p.y < SIDE && !walls[cell(p)];
}

static inline int neighbours(Point p, Point found[4]) {
    int count = 0;
    for (int i = 0; i < 4; i++) {
        Point next = plus(p, directions[i]);
        if (is_open(next)) found[count++] = next;
    }
    return count;
}

static long retrace(Point here) {
    long length = 0;
    path[length++] = here;
    while (distances[cell(here)] > 0) {
        long wanted = distances[cell(here)] - 1;
        Point near[4];
        for (int i = 0, count = neighbours(here, near); i < count; i++) {
            if (distances[cell(near[i])] == wanted) {
                here = near[i];
                break;
            }
        }
        path[length++] = here;
    }
    return length;
}

// Returns the length of the path, or 0 when there is none.
static long search(Point start, Point goal) {
    memset(distances, -1, sizeof distances);
    distances[cell(start)] = 0;
    queue[0] = start;
    for (long head = 0, tail = 1; head < tail; head++) {
        Point here = queue[head], near[4];
        if (same(here, goal)) return retrace(goal);
        long distance = distances[cell(here)] + 1;
        for (int i = 0, count = neighbours(here, near); i < count; i++) {
            if (distances[cell(near[i])] < 0) {
                distances[cell(near[i])] = distance;
                queue[tail++] = near[i];
            }
        }
    }
    return 0;
}

static Point random_open_point(Rng *rng) {
    for (;;) {
        Point p;
        p.x = below(rng, SIDE);
        p.y = below(rng, SIDE);
        if (is_open(p)) return p;
    }
}

static void run(long searches) {
    Rng rng = 7;
    for (int i = 0; i < CELLS; i++) walls[i] = below(&rng, 100) < 28;
    long steps = 0, turns = 0, unreachable = 0;
    for (long n = 0; n < searches; n++) {
        Point start = random_open_point(&rng);
        long length = search(start, random_open_point(&rng));
        if (length == 0) unreachable++;
        else steps += length - 1;
        for (long i = 2; i < length; i++) {
            turns += !same(minus(path[i], path[i - 1]), minus(path[i - 1], path[i - 2]));
        }
    }
    printf("steps %ld\nturns %ld\nunreachable %ld\n", steps, turns, unreachable);
}
