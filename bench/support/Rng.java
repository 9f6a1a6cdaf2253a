/** The linear congruential generator that every language draws from alike. */
final class Rng {
    private long state;

    Rng(long seed) { state = seed; }

    int below(int n) {
        state = state * 6364136223846793005L + 1442695040888963407L;
        return (int) (state >>> 33) % n;
    }
}
