import java.util.function.IntFunction;

/** What the Java twins share. The arguments are the size and the number of untimed runs. */
final class Harness {
    private Harness() {}

    static void main(String[] args, IntFunction<String> run) {
        int size = args.length > 0 ? Integer.parseInt(args[0]) : 1;
        int warmups = args.length > 1 ? Integer.parseInt(args[1]) : 0;
        String warm = null;
        for (int i = 0; i < warmups; i++) warm = run.apply(size);
        long start = System.nanoTime();
        String output = run.apply(size);
        long elapsed = System.nanoTime() - start;
        if (warm != null && !warm.equals(output)) throw new AssertionError("the runs disagree");
        System.out.print(output);
        System.out.println("nanoseconds " + elapsed);
    }

    /** Formats as Toy's print does. */
    static String line(Object... values) {
        var text = new java.util.StringJoiner(" ", "", "\n");
        for (Object value : values) text.add(String.valueOf(value));
        return text.toString();
    }
}
