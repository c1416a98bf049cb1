package org.pipekrylov.internal.solver.auto;

/** How fast a residual falls in one run of a method. */
final class Descent {
    private final double first;
    private double lowest;
    private int iterations;

    /** When the iterations had last doubled, and the time before, with the lowest residual then. */
    private int mark;

    private int earlierMark;
    private double atMark;
    private double atEarlierMark;

    /** Starts from a residual, as a share of b. */
    Descent(double residual) {
        first = residual;
        lowest = residual;
        atMark = residual;
        atEarlierMark = residual;
    }

    void iterated(int count, double residual) {
        iterations = count;
        lowest = residual < lowest ? Math.max(residual, Double.MIN_NORMAL) : lowest;
        if (iterations >= 2 * mark) {
            earlierMark = mark;
            atEarlierMark = atMark;
            mark = iterations;
            atMark = lowest;
        }
    }

    int iterations() {
        return iterations;
    }

    double lowest() {
        return lowest;
    }

    /** {@return the digits that it has gained} */
    double digits() {
        return StrictMath.log10(first / lowest);
    }

    /** {@return the digits of a recent iteration} That leaves out at least the first quarter, which is the easiest. */
    double rate() {
        return iterations == 0 ? 0 : StrictMath.log10(atEarlierMark / lowest) / (iterations - earlierMark);
    }
}
