package org.pipekrylov.internal.fabric.model.work;

import java.util.EnumMap;
import java.util.Map;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/**
 * A bandwidth, which may differ with the kind of work.
 *
 * @param bytesPerSecond for the bytes that are touched, of any kind that has no rate of its own
 * @param byKind for operand bytes, which predict real kernels better
 */
public record Rates(double bytesPerSecond, Map<WorkKind, Double> byKind) {
    public static Rates of(double bytesPerSecond) {
        return new Rates(bytesPerSecond, Map.of());
    }

    /** {@return rates that set no limit to other kinds} */
    public static Rates of(Map<WorkKind, Double> byKind) {
        return new Rates(Double.POSITIVE_INFINITY, byKind);
    }

    /** {@return the time for a byte that one of so many ranks touches, if they share this evenly} */
    public double nanosPerByte(WorkKind kind, double operands, int sharers) {
        Double own = byKind.get(kind);
        return own == null ? 1e9 * sharers / bytesPerSecond : operands * 1e9 * sharers / own;
    }

    public Rates times(double factor) {
        Map<WorkKind, Double> scaled = new EnumMap<>(WorkKind.class);
        byKind.forEach((kind, rate) -> scaled.put(kind, factor * rate));
        return new Rates(factor * bytesPerSecond, scaled);
    }
}
