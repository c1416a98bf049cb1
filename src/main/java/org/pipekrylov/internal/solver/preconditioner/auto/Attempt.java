package org.pipekrylov.internal.solver.preconditioner.auto;

/** How far one candidate has brought the residual in one solve, and so what finishing with it will cost. */
final class Attempt {

    /** A candidate that will not finish within the iteration limit is left after this share of it, for one that may. */
    private static final double OF_LIMIT = 0.15;
    /** Fewer iterations than this say nothing of the rate. */
    private static final int LEAST_ITERATIONS = 10;
    /** Before the first digit is gained, the rest may cost this many times the past. */
    private static final double BEFORE_A_DIGIT = 1.7;

    private int iterations;

    private int startedAt = -1;
    private int mark;
    private int earlierMark;
    private double first;
    private double lowest;
    private int remaining;
    /** The lowest residual when the iterations had last doubled, and the time before. */
    private double atLastMark;

    private double atEarlierMark;

    void reset() {
        startedAt = -1;
        iterations = 0;
        mark = 0;
    }

    /** Takes the residual over its target, and the iterations that the solve has taken and has left. */
    void iterated(double distance, int taken, int left) {
        if (startedAt < 0) {
            startedAt = taken - 1;
            first = distance;
            lowest = distance;
            atLastMark = distance;
        }
        iterations = taken - startedAt;
        lowest = Math.min(lowest, distance);
        remaining = left;
        if (iterations >= 2 * mark) {
            earlierMark = mark;
            atEarlierMark = atLastMark;
            mark = iterations;
            atLastMark = lowest;
        }
    }

    /**
     * {@return the digits gained in an iteration} That leaves out at least the first quarter, which is often the
     * easiest.
     */
    double rate() {
        return iterations == 0 ? 0 : StrictMath.log10(atEarlierMark / lowest) / (iterations - earlierMark);
    }

    /**
     * {@return whether changing is expected to cost less than finishing, given an iteration's cost} A residual may stay
     * level for long and then fall fast, so the rest is taken to cost no more than the past, once a digit is gained.
     * What was paid for a set-up is not given up for less.
     */
    boolean losesTo(Cost next, double ownSetUp, double iterationCost) {
        if (iterations < LEAST_ITERATIONS) {
            return false;
        }
        double digitsLeft = StrictMath.log10(lowest);
        double needed = digitsLeft / rate();
        double change = next.setUp() + next.step() * next.steps() * digitsLeft / StrictMath.log10(first);
        double horizon = lowest > first / 10 ? BEFORE_A_DIGIT * iterations : iterations;
        boolean outOfIterations =
                needed > remaining && next.steps() <= remaining && iterations > OF_LIMIT * (iterations + remaining);
        return Math.min(needed, horizon) * iterationCost > Math.max(change, ownSetUp) || outOfIterations;
    }
}
