package org.pipekrylov.internal.testbed.experiment;

import java.util.function.DoubleUnaryOperator;

/** Finds the latency at which something that grows with it passes through zero. */
final class Crossing {
    /** Latencies are shown to three digits. */
    private static final double PRECISION = 1e-3;

    private static final int MOST_STEPS = 40;
    /** Below this share of the guess, the search goes straight to no latency. */
    private static final double NEGLIGIBLE = 1 / 1024.0;

    private Crossing() {}

    /** {@return the crossing nearest to a guess, or the end of the range from 0 to the reach if there is none} */
    static double near(DoubleUnaryOperator excess, double guess, double reach) {
        double low = Math.min(guess, reach);
        double high = low;
        double atLow = excess.applyAsDouble(low);
        double atHigh = atLow;
        while (atLow > 0 && low > 0) {
            high = low;
            atHigh = atLow;
            low = low < NEGLIGIBLE * guess ? 0 : low / 2;
            atLow = excess.applyAsDouble(low);
        }
        while (atHigh <= 0 && high < reach) {
            low = high;
            atLow = atHigh;
            high = Math.min(reach, Math.max(1, 2 * high));
            atHigh = excess.applyAsDouble(high);
        }
        return atLow > 0 ? 0 : atHigh <= 0 ? reach : between(excess, low, atLow, high, atHigh);
    }

    /** {@return a crossing between two latencies, or the nearer of them if there is none} */
    static double between(DoubleUnaryOperator excess, double low, double high) {
        double atLow = excess.applyAsDouble(low);
        double atHigh = excess.applyAsDouble(high);
        return atLow > 0 ? low : atHigh <= 0 ? high : between(excess, low, atLow, high, atHigh);
    }

    /** The Illinois method. Times are nearly linear in latency on each side of a corner, so it takes few steps. */
    private static double between(DoubleUnaryOperator excess, double from, double atFrom, double to, double atTo) {
        double kept = from;
        double atKept = atFrom;
        double last = to;
        double atLast = atTo;
        double slope = (atTo - atFrom) / (to - from);
        for (int step = 0; step < MOST_STEPS; step++) {
            double next = last - atLast * (last - kept) / (atLast - atKept);
            double atNext = excess.applyAsDouble(next);
            if (atNext > 0 == atLast > 0) {
                atKept /= 2;
            } else {
                kept = last;
                atKept = atLast;
            }
            last = next;
            atLast = atNext;
            if (Math.abs(atLast) <= PRECISION * PRECISION * slope * last || Math.abs(last - kept) <= PRECISION * last) {
                break;
            }
        }
        return last;
    }
}
