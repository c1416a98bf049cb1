package org.pipekrylov.internal.fabric.model;

import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;

/**
 * What the virtual clock charges for each byte that a phase touches, in nanoseconds.
 *
 * @param uncertainty by what share the rates may be off, if they were measured, and otherwise 0
 */
public record WorkCost(double spmv, double preconditioner, double vector, double uncertainty) {
    public static WorkCost ofBandwidth(double bytesPerSecond) {
        double nanosPerByte = 1e9 / bytesPerSecond;
        return new WorkCost(nanosPerByte, nanosPerByte, nanosPerByte, 0);
    }

    /** {@return the rates at which some iterations ran} */
    public static WorkCost measured(Profile profile, double uncertainty) {
        return new WorkCost(
                rate(profile, Phase.SPMV),
                rate(profile, Phase.PRECONDITIONER),
                rate(profile, Phase.VECTOR),
                uncertainty);
    }

    public boolean calibrated() {
        return uncertainty > 0;
    }

    public WorkCost times(double factor) {
        return new WorkCost(factor * spmv, factor * preconditioner, factor * vector, uncertainty);
    }

    /** {@return this, with no byte cheaper than some time} */
    WorkCost atLeast(double nanos) {
        return new WorkCost(
                Math.max(spmv, nanos), Math.max(preconditioner, nanos), Math.max(vector, nanos), uncertainty);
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
