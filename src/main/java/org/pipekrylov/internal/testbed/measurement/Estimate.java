package org.pipekrylov.internal.testbed.measurement;

import org.pipekrylov.internal.fabric.measure.Samples;

/**
 * A time, and how far it can be trusted.
 *
 * @param uncertaintyNanos by how much it may be off, either way
 */
public record Estimate(double nanos, double uncertaintyNanos) {
    /** Rounding alone moves a solve's iterations by more than this share, on any clock. */
    private static final double LEAST_UNCERTAINTY = 0.01;

    public Estimate {
        uncertaintyNanos = Math.max(uncertaintyNanos, LEAST_UNCERTAINTY * nanos);
    }

    /** {@return the median of some measurements, uncertain by half the range between their quartiles} */
    public static Estimate of(double[] nanos) {
        return new Estimate(Samples.median(nanos), (Samples.quantile(nanos, 0.75) - Samples.quantile(nanos, 0.25)) / 2);
    }

    /** {@return the uncertainty as a share of the time} */
    public double uncertainty() {
        return nanos == 0 ? 0 : uncertaintyNanos / nanos;
    }

    /**
     * {@return whether this is shorter than another by more than their uncertainties, which are taken as independent}
     */
    public boolean beats(Estimate other) {
        return other.nanos - nanos > Math.hypot(uncertaintyNanos, other.uncertaintyNanos);
    }
}
