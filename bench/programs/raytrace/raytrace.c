// The floor for raytrace.toy: everything is a value, and nothing is allocated.
#include <math.h>
#include "harness.h"

enum { WIDTH = 32, HEIGHT = 24, SPHERES = 9, LIGHTS = 2 };
static const double EPSILON = 0.0001;

typedef struct { double x, y, z; } Vec3;
typedef struct { Vec3 origin, direction; } Ray;
typedef struct { Vec3 color; double mirror; } Material;
typedef struct { Vec3 center; double radius; Material material; } Sphere;
typedef struct { double distance; Vec3 point, normal; Material material; } Hit;
typedef struct { Vec3 position, color; } Light;
typedef struct { Sphere spheres[SPHERES]; Light lights[LIGHTS]; } Scene;

static inline Vec3 add(Vec3 a, Vec3 b) { return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline Vec3 sub(Vec3 a, Vec3 b) { return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline Vec3 mul(Vec3 a, Vec3 b) { return (Vec3){a.x * b.x, a.y * b.y, a.z * b.z}; }
static inline Vec3 scale(Vec3 a, double k) { return (Vec3){a.x * k, a.y * k, a.z * k}; }
static inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline Vec3 unit(Vec3 a) { return scale(a, 1 / sqrt(dot(a, a))); }
static inline Vec3 along(const Ray *ray, double t) { return add(ray->origin, scale(ray->direction, t)); }

static inline bool hit_sphere(const Sphere *sphere, const Ray *ray, Hit *hit) {
    Vec3 offset = sub(ray->origin, sphere->center);
    double b = dot(offset, ray->direction);
    double discriminant = b * b - dot(offset, offset) + sphere->radius * sphere->radius;
    if (discriminant < 0) return false;
    double t = -b - sqrt(discriminant);
    if (t < EPSILON) return false;
    Vec3 point = along(ray, t);
    *hit = (Hit){t, point, scale(sub(point, sphere->center), 1 / sphere->radius), sphere->material};
    return true;
}

static inline bool hit_floor(const Ray *ray, Hit *hit) {
    if (ray->direction.y > -EPSILON) return false;
    double t = -ray->origin.y / ray->direction.y;
    if (t < EPSILON) return false;
    Vec3 point = along(ray, t);
    double shade = (((long)floor(point.x) + (long)floor(point.z)) & 1) == 0 ? 0.9 : 0.2;
    *hit = (Hit){t, point, {0, 1, 0}, {{shade, shade, shade}, 0.25}};
    return true;
}

static inline bool nearest(const Scene *scene, const Ray *ray, Hit *best) {
    bool found = hit_floor(ray, best);
    for (int i = 0; i < SPHERES; i++) {
        Hit hit;
        if (hit_sphere(&scene->spheres[i], ray, &hit) && (!found || hit.distance < best->distance)) {
            *best = hit;
            found = true;
        }
    }
    return found;
}

static Vec3 lighting(const Scene *scene, const Hit *hit) {
    Vec3 total = {0.1, 0.1, 0.1};
    for (int i = 0; i < LIGHTS; i++) {
        Vec3 toward = unit(sub(scene->lights[i].position, hit->point));
        double strength = dot(toward, hit->normal);
        Hit blocker;
        if (strength > 0 && !nearest(scene, &(Ray){hit->point, toward}, &blocker)) {
            total = add(total, scale(scene->lights[i].color, strength));
        }
    }
    return mul(total, hit->material.color);
}

static Vec3 trace(const Scene *scene, const Ray *ray, int bounces) {
    Hit hit;
    if (!nearest(scene, ray, &hit)) return scale((Vec3){0.4, 0.6, 0.9}, 0.5 + 0.5 * ray->direction.y);
    Vec3 color = lighting(scene, &hit);
    double mirror = hit.material.mirror;
    if (bounces == 0 || mirror == 0) return color;
    Vec3 out = sub(ray->direction, scale(hit.normal, 2 * dot(ray->direction, hit.normal)));
    Vec3 reflected = trace(scene, &(Ray){hit.point, out}, bounces - 1);
    return add(scale(color, 1 - mirror), scale(reflected, mirror));
}

static Vec3 render(const Scene *scene, Vec3 eye) {
    Vec3 total = {0, 0, 0};
    for (int row = 0; row < HEIGHT; row++) {
        for (int column = 0; column < WIDTH; column++) {
            Vec3 through = {(double)column / WIDTH - 0.5, 0.2 - (double)row / WIDTH, 1};
            total = add(total, trace(scene, &(Ray){eye, unit(through)}, 3));
        }
    }
    return total;
}

static void run(long frames) {
    Scene scene = {.lights = {{{-5, 8, -2}, {0.7, 0.6, 0.5}}, {{6, 5, 1}, {0.3, 0.3, 0.4}}}};
    for (int i = 0; i < SPHERES; i++) {
        double radius = 0.5 + 0.05 * i;
        Vec3 center = {i % 3 * 2.0 - 2, radius, i / 3 * 2.0 + 3};
        scene.spheres[i] = (Sphere){center, radius, {{0.1 * i, 0.5, 1 - 0.1 * i}, i % 3 * 0.3}};
    }
    Vec3 total = {0, 0, 0};
    for (long frame = 0; frame < frames; frame++) {
        total = add(total, render(&scene, (Vec3){frame % 100 * 0.02 - 1, 2, -1.5}));
    }
    printf("red %ld\ngreen %ld\nblue %ld\n", (long)(total.x * 1000), (long)(total.y * 1000), (long)(total.z * 1000));
}
