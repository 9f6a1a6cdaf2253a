// The floor for cloth.toy: particles and springs lie flat in two arrays.
#include <math.h>
#include "harness.h"

enum { SIDE = 32, PARTICLES = SIDE * SIDE };
static const double STIFFNESS = 400, DAMPING = 0.5, DT = 0.005;

typedef struct { double x, y; } Vec2;
typedef struct { Vec2 low, high; } Box;
typedef struct { Vec2 center; double radius; } Disc;
typedef struct { Vec2 position, velocity, force; bool pinned; } Particle;
typedef struct { Particle *a, *b; double rest; } Spring;

static Particle particles[PARTICLES];
static Spring springs[2 * PARTICLES];
static long spring_count, contacts;
static Box swept;

static inline Vec2 add(Vec2 a, Vec2 b) { return (Vec2){a.x + b.x, a.y + b.y}; }
static inline Vec2 sub(Vec2 a, Vec2 b) { return (Vec2){a.x - b.x, a.y - b.y}; }
static inline Vec2 scale(Vec2 a, double k) { return (Vec2){a.x * k, a.y * k}; }
static inline double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
static inline double length(Vec2 a) { return sqrt(dot(a, a)); }

static inline void include(Box *box, Vec2 p) {
    if (p.x >= box->low.x && p.x <= box->high.x && p.y >= box->low.y && p.y <= box->high.y) return;
    *box = (Box){{fmin(box->low.x, p.x), fmin(box->low.y, p.y)}, {fmax(box->high.x, p.x), fmax(box->high.y, p.y)}};
}

static void connect(Particle *a, Particle *b) {
    springs[spring_count++] = (Spring){a, b, length(sub(b->position, a->position))};
}

static void weave(void) {
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            Particle *p = &particles[row * SIDE + column];
            *p = (Particle){.position = {column, -row}, .pinned = row == 0};
            if (column > 0) connect(p - 1, p);
            if (row > 0) connect(p - SIDE, p);
        }
    }
}

static inline void pull(const Spring *spring) {
    Particle *a = spring->a, *b = spring->b;
    Vec2 span = sub(b->position, a->position);
    double distance = length(span);
    Vec2 direction = scale(span, 1 / distance);
    double closing = dot(sub(b->velocity, a->velocity), direction);
    Vec2 force = scale(direction, STIFFNESS * (distance - spring->rest) + DAMPING * closing);
    a->force = add(a->force, force);
    b->force = sub(b->force, force);
}

static inline bool collide(Particle *p, Disc disc) {
    Vec2 offset = sub(p->position, disc.center);
    if (dot(offset, offset) >= disc.radius * disc.radius) return false;
    Vec2 normal = scale(offset, 1 / length(offset));
    p->position = add(disc.center, scale(normal, disc.radius));
    p->velocity = sub(p->velocity, scale(normal, dot(p->velocity, normal)));
    return true;
}

static void step(Vec2 wind, Disc obstacle) {
    for (Particle *p = particles; p < particles + PARTICLES; p++) {
        p->force = add((Vec2){0, -2}, scale(sub(wind, p->velocity), 0.1));
    }
    for (long i = 0; i < spring_count; i++) pull(&springs[i]);
    for (Particle *p = particles; p < particles + PARTICLES; p++) {
        if (p->pinned) continue;
        p->velocity = add(p->velocity, scale(p->force, DT));
        p->position = add(p->position, scale(p->velocity, DT));
        if (collide(p, obstacle)) contacts++;
        include(&swept, p->position);
    }
}

static void run(long frames) {
    Rng rng = 2;
    weave();
    Disc obstacle = {{15.3, -35}, 5};
    for (long frame = 0; frame < frames; frame++) {
        Vec2 wind;
        wind.x = below(&rng, 41) - 15;
        wind.y = below(&rng, 11) - 5;
        for (int i = 0; i < 10; i++) step(wind, obstacle);
    }
    double energy = 0;
    for (int i = 0; i < PARTICLES; i++) energy += dot(particles[i].velocity, particles[i].velocity);
    Vec2 extent = sub(swept.high, swept.low);
    printf("energy %ld\n", (long)(energy * 1000));
    printf("swept %ld %ld\n", (long)(extent.x * 1000), (long)(extent.y * 1000));
    printf("contacts %ld\n", contacts);
}
