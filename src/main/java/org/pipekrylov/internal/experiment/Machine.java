package org.pipekrylov.internal.experiment;

import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Network;
import org.pipekrylov.internal.fabric.WorkCost;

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

    /** {@return the conditions for each of some benches that differ only in their method, calibrated if need be} */
    List<Conditions> conditionsFor(List<Bench> benches) {
        if (!simulated) {
            return Collections.nCopies(benches.size(), Conditions.wall(network));
        }
        List<WorkCost> costs = rankBandwidth.isPresent()
                ? Collections.nCopies(benches.size(), WorkCost.ofBandwidth(rankBandwidth.getAsDouble()))
                : Calibration.of(benches);
        return costs.stream().map(cost -> Conditions.virtual(network, cost)).toList();
    }
}
