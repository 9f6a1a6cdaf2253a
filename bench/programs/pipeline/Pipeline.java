import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/** The Java twin of pipeline.toy. */
public final class Pipeline {
    record Pair<T>(T first, T second) {}

    interface Seq<T> {
        void each(Predicate<T> sink);

        static <T> Seq<T> of(List<T> items) {
            return sink -> {
                for (T item : items) if (!sink.test(item)) return;
            };
        }

        default <B> Seq<B> map(Function<T, B> f) { return sink -> each(item -> sink.test(f.apply(item))); }

        default Seq<T> filter(Predicate<T> keep) { return sink -> each(item -> !keep.test(item) || sink.test(item)); }

        default Seq<T> take(int limit) {
            return sink -> each(new Predicate<T>() {
                int taken;

                @Override public boolean test(T item) { return sink.test(item) && ++taken < limit; }
            });
        }

        default Seq<Pair<T>> pairwise() {
            return sink -> each(new Predicate<T>() {
                T previous;

                @Override public boolean test(T item) {
                    T before = previous;
                    previous = item;
                    return before == null || sink.test(new Pair<>(before, item));
                }
            });
        }

        default <R> R fold(R initial, BiFunction<R, T, R> combine) {
            var folder = new Predicate<T>() {
                R result = initial;

                @Override public boolean test(T item) {
                    result = combine.apply(result, item);
                    return true;
                }
            };
            each(folder);
            return folder.result;
        }
    }

    record Order(int region, int product, int quantity, int price) {
        Sale toSale() { return new Sale(product, quantity * price); }
    }

    record Sale(int product, int amount) {}

    record Summary(long count, long total, int largest) {
        static final Summary EMPTY = new Summary(0, 0, 0);

        Summary tally(Sale sale) { return new Summary(count + 1, total + sale.amount, Math.max(largest, sale.amount)); }
        Summary merge(Summary b) { return new Summary(count + b.count, total + b.total, Math.max(largest, b.largest)); }
    }

    static Summary summarize(Seq<Sale> sales) { return sales.fold(Summary.EMPTY, Summary::tally); }

    static Summary discounted(List<Order> orders, int region, int percent) {
        return summarize(Seq.of(orders).filter(o -> o.region != region).map(Order::toSale)
            .map(s -> new Sale(s.product, s.amount * (100 - percent) / 100)));
    }

    static Summary firstLarge(List<Order> orders, int threshold) {
        return summarize(Seq.of(orders).map(Order::toSale).filter(s -> s.amount > threshold).take(200));
    }

    static Summary swings(List<Order> orders, int product) {
        return summarize(Seq.of(orders).map(Order::toSale).filter(s -> s.product != product).pairwise()
            .map(p -> new Sale(p.second.product, Math.abs(p.second.amount - p.first.amount))));
    }

    static String run(int rounds) {
        var rng = new Rng(3);
        var orders = new ArrayList<Order>();
        for (int i = 0; i < 1000; i++) {
            orders.add(new Order(rng.below(8), rng.below(50), 1 + rng.below(20), 100 + rng.below(900)));
        }
        Summary all = Summary.EMPTY;
        for (int round = 0; round < rounds; round++) {
            all = all.merge(discounted(orders, rng.below(8), rng.below(30)));
            all = all.merge(firstLarge(orders, rng.below(10000)));
            all = all.merge(swings(orders, rng.below(50)));
        }
        return Harness.line("sales", all.count) + Harness.line("total", all.total) + Harness.line("largest", all.largest);
    }

    public static void main(String[] args) { Harness.main(args, Pipeline::run); }
}
