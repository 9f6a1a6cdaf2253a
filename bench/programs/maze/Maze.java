import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The Java twin of maze.toy. */
public final class Maze {
    record Point(int x, int y) {
        Point plus(Point b) { return new Point(x + b.x, y + b.y); }
        Point minus(Point b) { return new Point(x - b.x, y - b.y); }
    }

    record Walk(long steps, long turns) {}

    static final Point[] DIRECTIONS = {new Point(1, 0), new Point(0, 1), new Point(-1, 0), new Point(0, -1)};

    final int side;
    final boolean[] walls;

    Maze(Rng rng, int side) {
        this.side = side;
        walls = new boolean[side * side];
        for (int i = 0; i < walls.length; i++) walls[i] = rng.below(100) < 28;
    }

    int cell(Point p) { return p.y * side + p.x; }

    boolean isOpen(Point p) { return p.x >= 0 && p.y >= 0 && p.x < side && p.y < side && !walls[cell(p)]; }

    List<Point> neighbours(Point p) {
        var found = new ArrayList<Point>(4);
        for (Point direction : DIRECTIONS) {
            Point next = p.plus(direction);
            if (isOpen(next)) found.add(next);
        }
        return found;
    }

    List<Point> retrace(int[] distances, Point here) {
        var path = new ArrayList<Point>();
        path.add(here);
        while (distances[cell(here)] > 0) {
            int wanted = distances[cell(here)] - 1;
            for (Point next : neighbours(here)) {
                if (distances[cell(next)] == wanted) {
                    here = next;
                    break;
                }
            }
            path.add(here);
        }
        return path;
    }

    List<Point> search(Point start, Point goal) {
        var distances = new int[walls.length];
        Arrays.fill(distances, -1);
        distances[cell(start)] = 0;
        var queue = new ArrayList<Point>();
        queue.add(start);
        for (int head = 0; head < queue.size(); head++) {
            Point here = queue.get(head);
            if (here.equals(goal)) return retrace(distances, goal);
            int distance = distances[cell(here)] + 1;
            for (Point next : neighbours(here)) {
                if (distances[cell(next)] < 0) {
                    distances[cell(next)] = distance;
                    queue.add(next);
                }
            }
        }
        return null;
    }

    static Walk measure(List<Point> path) {
        int turns = 0;
        for (int i = 2; i < path.size(); i++) {
            if (!path.get(i).minus(path.get(i - 1)).equals(path.get(i - 1).minus(path.get(i - 2)))) turns++;
        }
        return new Walk(path.size() - 1, turns);
    }

    Point randomOpenPoint(Rng rng) {
        while (true) {
            var p = new Point(rng.below(side), rng.below(side));
            if (isOpen(p)) return p;
        }
    }

    static String run(int searches) {
        var rng = new Rng(7);
        var maze = new Maze(rng, 64);
        var total = new Walk(0, 0);
        int unreachable = 0;
        for (int i = 0; i < searches; i++) {
            List<Point> path = maze.search(maze.randomOpenPoint(rng), maze.randomOpenPoint(rng));
            if (path == null) {
                unreachable++;
                continue;
            }
            Walk walk = measure(path);
            total = new Walk(total.steps + walk.steps, total.turns + walk.turns);
        }
        return Harness.line("steps", total.steps) + Harness.line("turns", total.turns)
            + Harness.line("unreachable", unreachable);
    }

    public static void main(String[] args) { Harness.main(args, Maze::run); }
}
