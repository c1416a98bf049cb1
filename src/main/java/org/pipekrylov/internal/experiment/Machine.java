package org.pipekrylov.internal.experiment;

import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.WorkCost;

/**
 * The machine that a user asks for.
 *
 * @param simulated whether time is that of the virtual clock
 * @param rankBandwidth the bytes a second at which a virtual rank works, or nothing to calibrate that here
 */
public record Machine(Network network, boolean simulated, OptionalDouble rankBandwidth) {
    public static Machine wall(Network network) {
        return new Machine(network, false, OptionalDouble.empty());
    }

    public static Machine virtual(Network network, double rankBandwidth) {
        return new Machine(network, true, OptionalDouble.of(rankBandwidth));
    }

    /** {@return the conditions for a bench, calibrated if need be} */
    Conditions conditionsFor(Bench bench) {
        return !simulated
                ? Conditions.wall(network)
                : Conditions.virtual(
                        network, costs(1, () -> Calibration.of(bench)).get(0));
    }

    /** {@return the cost of work for so many setups on the virtual clock} */
    List<WorkCost> costs(int count, Supplier<List<WorkCost>> calibration) {
        return rankBandwidth.isPresent()
                ? Collections.nCopies(count, WorkCost.ofBandwidth(rankBandwidth.getAsDouble()))
                : calibration.get();
    }
}
