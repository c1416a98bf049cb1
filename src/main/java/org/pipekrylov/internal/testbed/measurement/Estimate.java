package org.pipekrylov.internal.testbed.measurement;

import org.pipekrylov.internal.fabric.measure.Samples;

/** A time, and how far it can be trusted. */
public record Estimate(double nanos, Uncertainty parts) {
    /** Takes by how much it may be off, either way, and independently of other times. */
    public Estimate(double nanos, double uncertaintyNanos) {
        this(nanos, Uncertainty.of(nanos == 0 ? 0 : uncertaintyNanos / nanos));
    }

    /** {@return the median of some measurements, uncertain by half the range between their quartiles} */
    public static Estimate of(double[] nanos) {
        return new Estimate(Samples.median(nanos), (Samples.quantile(nanos, 0.75) - Samples.quantile(nanos, 0.25)) / 2);
    }

    /** {@return the uncertainty as a share of the time} */
    public double uncertainty() {
        return nanos == 0 ? 0 : parts.total();
    }

    public double uncertaintyNanos() {
        return nanos * parts.total();
    }

    /** {@return another time, which is as uncertain} */
    public Estimate at(double otherNanos) {
        return new Estimate(otherNanos, parts);
    }

    /** {@return whether this is shorter than another by more than the uncertainty of their difference} */
    public boolean beats(Estimate other) {
        double own = Math.hypot(nanos * parts.own(), other.nanos * other.parts.own());
        return other.nanos - nanos > Math.hypot(own, nanos * parts.sharedInRatioTo(other.parts));
    }
}
