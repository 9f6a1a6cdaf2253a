import java.util.Comparator;
import java.util.PriorityQueue;

/** The Java twin of network.toy. */
public final class Network {
    static final int ROUTER_COUNT = 32;

    record Packet(int target, long sent) {}
    record Event(long time, int router, Packet packet) {}
    record Hop(int router, int delay) {}

    record Tally(long count, long total, long worst) {
        Tally noted(long value) { return new Tally(count + 1, total + value, Math.max(worst, value)); }
    }

    static final class Router {
        long freeAt;
        Tally waits = new Tally(0, 0, 0);
    }

    final Router[] routers = new Router[ROUTER_COUNT];
    // The same binary heap as Toy's, down to how it breaks ties.
    final PriorityQueue<Event> events = new PriorityQueue<>(Comparator.comparingLong(Event::time));
    final Rng rng = new Rng(10);
    Tally journeys = new Tally(0, 0, 0);

    static Hop nextHop(int router, int target) {
        int bit = Integer.lowestOneBit(router ^ target);
        return new Hop(router ^ bit, 2 + bit);
    }

    void send(long time, int router) {
        events.add(new Event(time, router, new Packet(rng.below(ROUTER_COUNT), time)));
    }

    void handle(Event event) {
        if (event.router == event.packet.target) {
            journeys = journeys.noted(event.time - event.packet.sent);
            send(event.time + rng.below(50), event.router);
            return;
        }
        Router router = routers[event.router];
        long start = Math.max(event.time, router.freeAt);
        router.waits = router.waits.noted(start - event.time);
        router.freeAt = start + 1 + rng.below(8);
        Hop hop = nextHop(event.router, event.packet.target);
        events.add(new Event(router.freeAt + hop.delay, hop.router, event.packet));
    }

    static String run(int thousands) {
        var network = new Network();
        for (int i = 0; i < ROUTER_COUNT; i++) network.routers[i] = new Router();
        for (int i = 0; i < 4 * ROUTER_COUNT; i++) network.send(i, i % ROUTER_COUNT);
        for (int i = 0; i < thousands * 1000; i++) network.handle(network.events.poll());
        long waited = 0, worst = 0;
        for (Router router : network.routers) {
            waited += router.waits.total;
            worst = Math.max(worst, router.waits.worst);
        }
        return Harness.line("journeys", network.journeys.count, network.journeys.total, network.journeys.worst)
            + Harness.line("waits", waited, worst);
    }

    public static void main(String[] args) { Harness.main(args, Network::run); }
}
