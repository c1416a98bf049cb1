package org.pipekrylov.internal.fabric.model.work;

import java.util.Map;
import java.util.Objects;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/**
 * The speed of a core on data that it need not wait for.
 *
 * @param calls the nanoseconds that a kernel of each kind takes beyond its bytes
 */
public record CoreRates(Rates rates, Map<WorkKind, Double> calls) implements CoreSpeed {
    /**
     * Round figures near what one core of an AMD EPYC (Zen 5) reaches on data in its shared cache. The tutorial's times
     * rest on them.
     */
    public static final CoreRates TYPICAL = new CoreRates(
            Rates.of(Map.of(
                    WorkKind.VECTOR_PASSES,
                    100e9,
                    WorkKind.STENCIL_PRODUCTS,
                    100e9,
                    WorkKind.VARYING_STENCILS,
                    100e9,
                    WorkKind.IRREGULAR_PRODUCTS,
                    30e9,
                    WorkKind.TRIANGULAR_SOLVES,
                    40e9,
                    WorkKind.STREAMED_SOLVES,
                    40e9)),
            Map.of());

    public static double typical(WorkKind kind) {
        return Objects.requireNonNull(TYPICAL.rates.byKind().get(kind));
    }

    /** {@return a core that takes equally long for every byte} */
    public static CoreRates ofBandwidth(double bytesPerSecond) {
        return new CoreRates(Rates.of(bytesPerSecond), Map.of());
    }

    @Override
    public double callNanos(WorkKind kind) {
        return calls.getOrDefault(kind, 0.0);
    }

    @Override
    public double nanosPerByte(Phase phase, WorkKind kind, double operands) {
        return rates.nanosPerByte(kind, operands, 1);
    }
}
