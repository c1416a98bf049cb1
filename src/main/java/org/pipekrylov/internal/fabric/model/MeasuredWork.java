package org.pipekrylov.internal.fabric.model;

import java.util.List;

/**
 * How fast a rank works, which depends on whether its data fit in a cache. Each list ascends in size.
 *
 * @param vector the passes, in which a vector that is read and written counts once, since that predicts them better
 * @param stencil the product of rows that form diagonals
 * @param irregular that of other rows
 * @param triangular the solves of ILU(0)
 */
public record MeasuredWork(List<Rate> vector, List<Rate> stencil, List<Rate> irregular, List<Rate> triangular) {
    /** The bytes that a rank touches in a second, when it keeps so many. */
    public record Rate(double workingBytes, double bytesPerSecond) {}

    /** {@return the time for a byte} It is interpolated on a logarithmic scale, and constant beyond the ends. */
    public static double nanosPerByte(List<Rate> rates, double workingBytes) {
        Rate below = rates.get(0);
        for (Rate above : rates) {
            if (workingBytes <= above.workingBytes) {
                double part = workingBytes <= below.workingBytes
                        ? 0
                        : Math.log(workingBytes / below.workingBytes)
                                / Math.log(above.workingBytes / below.workingBytes);
                return 1e9 / below.bytesPerSecond * Math.pow(below.bytesPerSecond / above.bytesPerSecond, part);
            }
            below = above;
        }
        return 1e9 / below.bytesPerSecond;
    }
}
