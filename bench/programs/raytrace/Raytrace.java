/** The Java twin of raytrace.toy. */
public final class Raytrace {
    static final int WIDTH = 32, HEIGHT = 24;
    static final double EPSILON = 0.0001;

    record Vec3(double x, double y, double z) {
        Vec3 add(Vec3 b) { return new Vec3(x + b.x, y + b.y, z + b.z); }
        Vec3 sub(Vec3 b) { return new Vec3(x - b.x, y - b.y, z - b.z); }
        Vec3 mul(Vec3 b) { return new Vec3(x * b.x, y * b.y, z * b.z); }
        Vec3 scale(double k) { return new Vec3(x * k, y * k, z * k); }
        double dot(Vec3 b) { return x * b.x + y * b.y + z * b.z; }
        Vec3 unit() { return scale(1 / Math.sqrt(dot(this))); }
    }

    record Ray(Vec3 origin, Vec3 direction) {
        Vec3 along(double t) { return origin.add(direction.scale(t)); }
    }

    record Material(Vec3 color, double mirror) {}
    record Sphere(Vec3 center, double radius, Material material) {}
    record Hit(double distance, Vec3 point, Vec3 normal, Material material) {}
    record Light(Vec3 position, Vec3 color) {}
    record Scene(Sphere[] spheres, Light[] lights) {}

    static Hit hitSphere(Sphere sphere, Ray ray) {
        Vec3 offset = ray.origin.sub(sphere.center);
        double b = offset.dot(ray.direction);
        double discriminant = b * b - offset.dot(offset) + sphere.radius * sphere.radius;
        if (discriminant < 0) return null;
        double t = -b - Math.sqrt(discriminant);
        if (t < EPSILON) return null;
        Vec3 point = ray.along(t);
        return new Hit(t, point, point.sub(sphere.center).scale(1 / sphere.radius), sphere.material);
    }

    static Hit hitFloor(Ray ray) {
        if (ray.direction.y > -EPSILON) return null;
        double t = -ray.origin.y / ray.direction.y;
        if (t < EPSILON) return null;
        Vec3 point = ray.along(t);
        double shade = (((long) Math.floor(point.x) + (long) Math.floor(point.z)) & 1) == 0 ? 0.9 : 0.2;
        return new Hit(t, point, new Vec3(0, 1, 0), new Material(new Vec3(shade, shade, shade), 0.25));
    }

    static Hit nearest(Scene scene, Ray ray) {
        Hit best = hitFloor(ray);
        for (Sphere sphere : scene.spheres) {
            Hit hit = hitSphere(sphere, ray);
            if (hit != null && (best == null || hit.distance < best.distance)) best = hit;
        }
        return best;
    }

    static Vec3 lighting(Scene scene, Hit hit) {
        Vec3 total = new Vec3(0.1, 0.1, 0.1);
        for (Light light : scene.lights) {
            Vec3 toward = light.position.sub(hit.point).unit();
            double strength = toward.dot(hit.normal);
            if (strength > 0 && nearest(scene, new Ray(hit.point, toward)) == null) {
                total = total.add(light.color.scale(strength));
            }
        }
        return total.mul(hit.material.color);
    }

    static Vec3 trace(Scene scene, Ray ray, int bounces) {
        Hit hit = nearest(scene, ray);
        if (hit == null) return new Vec3(0.4, 0.6, 0.9).scale(0.5 + 0.5 * ray.direction.y);
        Vec3 color = lighting(scene, hit);
        double mirror = hit.material.mirror;
        if (bounces == 0 || mirror == 0) return color;
        Vec3 out = ray.direction.sub(hit.normal.scale(2 * ray.direction.dot(hit.normal)));
        Vec3 reflected = trace(scene, new Ray(hit.point, out), bounces - 1);
        return color.scale(1 - mirror).add(reflected.scale(mirror));
    }

    static Scene makeScene() {
        var spheres = new Sphere[9];
        for (int i = 0; i < spheres.length; i++) {
            double radius = 0.5 + 0.05 * i;
            var center = new Vec3(i % 3 * 2.0 - 2, radius, i / 3 * 2.0 + 3);
            spheres[i] = new Sphere(center, radius, new Material(new Vec3(0.1 * i, 0.5, 1 - 0.1 * i), i % 3 * 0.3));
        }
        return new Scene(spheres, new Light[] {
            new Light(new Vec3(-5, 8, -2), new Vec3(0.7, 0.6, 0.5)),
            new Light(new Vec3(6, 5, 1), new Vec3(0.3, 0.3, 0.4)),
        });
    }

    static Vec3 render(Scene scene, Vec3 eye) {
        Vec3 total = new Vec3(0, 0, 0);
        for (int row = 0; row < HEIGHT; row++) {
            for (int column = 0; column < WIDTH; column++) {
                var through = new Vec3((double) column / WIDTH - 0.5, 0.2 - (double) row / WIDTH, 1);
                total = total.add(trace(scene, new Ray(eye, through.unit()), 3));
            }
        }
        return total;
    }

    static String run(int frames) {
        Scene scene = makeScene();
        Vec3 total = new Vec3(0, 0, 0);
        for (int frame = 0; frame < frames; frame++) {
            total = total.add(render(scene, new Vec3(frame % 100 * 0.02 - 1, 2, -1.5)));
        }
        return Harness.line("red", (long) (total.x * 1000))
            + Harness.line("green", (long) (total.y * 1000))
            + Harness.line("blue", (long) (total.z * 1000));
    }

    public static void main(String[] args) { Harness.main(args, Raytrace::run); }
}
