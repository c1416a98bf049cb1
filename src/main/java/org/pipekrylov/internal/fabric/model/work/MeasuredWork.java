package org.pipekrylov.internal.fabric.model.work;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * How fast a rank works, which depends on whether its data fit in a cache. Each list ascends in size.
 *
 * @param vector the passes, in which a vector that is read and written counts once, since that predicts them better
 * @param stencil the product of rows that form diagonals
 * @param irregular that of other rows
 * @param triangular the solves of ILU(0)
 * @param sharing how the rate on the most data falls as a node's ranks join in, by their number. The other lists hold
 *     for the last. It is empty where that was not measured
 */
public record MeasuredWork(
        List<Rate> vector, List<Rate> stencil, List<Rate> irregular, List<Rate> triangular, List<Sharing> sharing) {
    /** The bytes that a rank touches in a second, when it keeps so many. */
    public record Rate(double workingBytes, double bytesPerSecond) {}

    /** The bytes that each of so many ranks on a node touches in a second. */
    public record Sharing(int ranks, double bytesPerSecond) {}

    /**
     * {@return the time for a byte, with so many ranks at work on the node} Fewer ranks than were measured make it
     * shorter, as far as the data lie outside the caches. More leave it as it is.
     */
    public double nanosPerByte(List<Rate> rates, double workingBytes, int ranksOnNode) {
        double nanos = nanosPerByte(rates, workingBytes);
        if (sharing.isEmpty()) {
            return nanos;
        }
        List<Rate> byRanks = sharing.stream()
                .map(each -> new Rate(each.ranks, each.bytesPerSecond))
                .toList();
        double saved = 1 - nanosPerByte(byRanks, ranksOnNode) / nanosPerByte(byRanks, Double.POSITIVE_INFINITY);
        Rate fastest = Collections.max(rates, Comparator.comparingDouble(Rate::bytesPerSecond));
        double cached = 1e9 / fastest.bytesPerSecond;
        double uncached = nanosPerByte(rates, Double.POSITIVE_INFINITY);
        double outside = workingBytes <= fastest.workingBytes
                ? 0
                : uncached > cached ? Math.min(1, (nanos - cached) / (uncached - cached)) : 1;
        return nanos * (1 - outside * saved);
    }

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
