package org.pipekrylov.internal.experiment;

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

    /** {@return the conditions for a bench, after calibrating if need be} */
    Conditions conditionsFor(Bench bench) {
        if (!simulated) {
            return Conditions.wall(network);
        }
        return Conditions.virtual(
                network,
                rankBandwidth.isPresent() ? WorkCost.ofBandwidth(rankBandwidth.getAsDouble()) : Calibration.of(bench));
    }
}
