package org.pipekrylov.value;

import org.jspecify.annotations.Nullable;

/** When a pipelined method recomputes the vectors that it otherwise updates by recurrences, which drift. */
public final class Replacement {
    /** Whenever drift could start to matter. It needs no tuning and no extra reduction. The default. */
    public static final Replacement AUTO = new Replacement(-1);

    /** Never. The true residual is still checked before a solve counts as converged. */
    public static final Replacement OFF = new Replacement(0);

    private final int period;

    private Replacement(int period) {
        this.period = period;
    }

    /**
     * {@return replacement at a fixed period, as in Cools and Vanroose's paper}
     *
     * @param iterations at least 1
     */
    public static Replacement every(int iterations) {
        if (iterations < 1) {
            throw new IllegalArgumentException("the replacement period must be at least 1, not " + iterations);
        }
        return new Replacement(iterations);
    }

    /** {@return the fixed period, or 0 if there is none} */
    public int period() {
        return Math.max(0, period);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Replacement that && period == that.period;
    }

    @Override
    public int hashCode() {
        return period;
    }

    /** {@return {@code auto}, {@code off} or the period} */
    @Override
    public String toString() {
        return period < 0 ? "auto" : period == 0 ? "off" : Integer.toString(period);
    }
}
