import java.util.function.ToIntFunction;

/** The Java twin of routes.toy. */
public final class Routes {
    static final class Entry<K, V> {
        final K key;
        V value;

        Entry(K key, V value) {
            this.key = key;
            this.value = value;
        }
    }

    static final class Table<K, V> {
        private final ToIntFunction<K> hash;
        private Entry<K, V>[] slots = newSlots(16);
        int count;

        Table(ToIntFunction<K> hash) { this.hash = hash; }

        @SuppressWarnings("unchecked")
        private Entry<K, V>[] newSlots(int n) { return (Entry<K, V>[]) new Entry<?, ?>[n]; }

        private int locate(K key) {
            int mask = slots.length - 1;
            int i = hash.applyAsInt(key) & mask;
            while (slots[i] != null && !slots[i].key.equals(key)) i = (i + 1) & mask;
            return i;
        }

        private void grow() {
            Entry<K, V>[] old = slots;
            slots = newSlots(2 * old.length);
            for (Entry<K, V> entry : old) if (entry != null) slots[locate(entry.key)] = entry;
        }

        V get(K key) {
            Entry<K, V> entry = slots[locate(key)];
            return entry == null ? null : entry.value;
        }

        void put(K key, V value) {
            int i = locate(key);
            if (slots[i] != null) {
                slots[i].value = value;
                return;
            }
            slots[i] = new Entry<>(key, value);
            if (2 * ++count > slots.length) grow();
        }
    }

    record Stop(int x, int y) {}
    record Times(int journeys, int minutes) {}

    record Route(Stop origin, Stop target, int hour) {
        int hash() {
            long from = origin.x * 31 + origin.y, to = target.x * 31 + target.y;
            return (int) (((from * 1021 + to) * 31 + hour) * 0x2545F4914F6CDD1DL >> 32);
        }
    }

    static Route randomRoute(Rng rng, int hours) {
        var origin = new Stop(rng.below(6), rng.below(6));
        var target = new Stop(rng.below(6), rng.below(6));
        return new Route(origin, target, rng.below(hours));
    }

    final Table<Route, Times> table = new Table<>(Route::hash);
    long answered, minutes;

    void record(Route route, int taken) {
        Times old = table.get(route);
        table.put(route, old == null ? new Times(1, taken) : new Times(old.journeys + 1, old.minutes + taken));
    }

    /** Returns -1 when nothing is known. */
    int estimate(Route route) {
        Times times = table.get(route);
        if (times == null) times = table.get(new Route(route.target, route.origin, route.hour - 1));
        return times == null ? -1 : times.minutes / times.journeys;
    }

    void day(Rng rng) {
        for (int i = 0; i < 2000; i++) {
            Route route = randomRoute(rng, 8);
            int blocks = Math.abs(route.origin.x - route.target.x) + Math.abs(route.origin.y - route.target.y);
            record(route, 3 * blocks + rng.below(10));
            int guess = estimate(randomRoute(rng, 10));
            if (guess >= 0) {
                answered++;
                minutes += guess;
            }
        }
    }

    static String run(int days) {
        var rng = new Rng(4);
        var routes = new Routes();
        for (int i = 0; i < days; i++) routes.day(rng);
        return Harness.line("routes", routes.table.count)
            + Harness.line("answered", routes.answered)
            + Harness.line("minutes", routes.minutes);
    }

    public static void main(String[] args) { Harness.main(args, Routes::run); }
}
