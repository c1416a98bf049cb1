package org.pipekrylov.internal.testbed.measurement;

import java.util.List;
import java.util.stream.IntStream;

/**
 * By what share a time may be off, either way.
 *
 * @param own the part that is independent of any other time's
 * @param shared for each {@link Doubt}, the factor by which it changes the time. It changes others with it, so only
 *     the difference counts in a comparison. A measured time has none
 */
public record Uncertainty(double own, List<Double> shared) {
    /** Rounding alone moves a solve's iterations by more than this share, on any clock. */
    private static final double LEAST = 0.01;

    public Uncertainty {
        own = Math.max(own, LEAST);
    }

    public static Uncertainty of(double own) {
        return new Uncertainty(own, List.of());
    }

    public double total() {
        return shared.stream().mapToDouble(factor -> factor - 1).reduce(own, Math::hypot);
    }

    /** {@return that of the ratio of this time and another} */
    public double ofRatioTo(Uncertainty other) {
        return Math.hypot(Math.hypot(own, other.own), sharedInRatioTo(other));
    }

    double sharedInRatioTo(Uncertainty other) {
        return Math.expm1(IntStream.range(0, Math.min(shared.size(), other.shared.size()))
                .mapToDouble(doubt -> Math.log(shared.get(doubt) / other.shared.get(doubt)))
                .reduce(0, Math::hypot));
    }
}
