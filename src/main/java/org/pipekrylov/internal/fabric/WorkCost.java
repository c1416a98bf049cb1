package org.pipekrylov.internal.fabric;

import org.pipekrylov.internal.measure.Phase;

/**
 * What the virtual clock charges for each byte that a phase touches, in nanoseconds.
 *
 * @param calibrated whether the rates were measured on this machine
 */
public record WorkCost(double spmv, double preconditioner, double vector, boolean calibrated) {
    public static WorkCost ofBandwidth(double bytesPerSecond) {
        double nanosPerByte = 1e9 / bytesPerSecond;
        return new WorkCost(nanosPerByte, nanosPerByte, nanosPerByte, false);
    }

    public double nanosPerByte(Phase phase) {
        return switch (phase) {
            case SPMV -> spmv;
            case PRECONDITIONER -> preconditioner;
            default -> vector;
        };
    }
}
