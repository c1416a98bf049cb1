package org.pipekrylov.internal.fabric.model.work;

import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/**
 * What one solver's phases were measured to take for each byte that they touch, in nanoseconds.
 *
 * @param uncertainty by what share the rates may be off
 */
public record WorkCost(double spmv, double preconditioner, double vector, double uncertainty) implements CoreSpeed {
    /** {@return the rates at which some iterations ran} */
    public static WorkCost measured(Profile profile, double uncertainty) {
        return new WorkCost(
                rate(profile, Phase.SPMV),
                rate(profile, Phase.PRECONDITIONER),
                rate(profile, Phase.VECTOR),
                uncertainty);
    }

    @Override
    public double nanosPerByte(Phase phase, WorkKind kind, double operands) {
        return nanosPerByte(phase);
    }

    public double nanosPerByte(Phase phase) {
        return switch (phase) {
            case SPMV -> spmv;
            case PRECONDITIONER -> preconditioner;
            default -> vector;
        };
    }

    private static double rate(Profile profile, Phase phase) {
        double bytes = profile.perIteration(Counter.bytesOf(phase));
        return bytes == 0 ? 0 : profile.phaseNanos(phase) / bytes;
    }
}
