package org.pipekrylov.internal.method;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.operator.Layout;

/** One sweep of a kernel over a rank's rows, charged by the bytes that it touches. */
final class Pass {
    /** Rows in one call. Kernels that are called often get compiled whole, and early. */
    static final int STRIP = 4096;

    /** Updates the vectors, and adds to the dot products, between two positions. */
    interface Kernel {
        void run(int from, int to);
    }

    private final Rank rank;
    private final Layout layout;
    private final Kernel kernel;
    private final double[] sums;
    private final int streams;
    private final int flopsPerRow;

    Pass(Rank rank, Layout layout, Kernel kernel, double[] sums, int streams, int flopsPerRow) {
        this.rank = rank;
        this.layout = layout;
        this.kernel = kernel;
        this.sums = sums;
        this.streams = streams;
        this.flopsPerRow = flopsPerRow;
    }

    void run() {
        run(streams, flopsPerRow);
    }

    /** Runs a kernel whose cost varies from call to call. */
    void run(int streamsNow, int flopsPerRowNow) {
        Arrays.fill(sums, 0);
        for (int from = Layout.FIRST, end = layout.end(); from < end; from += STRIP) {
            int to = Math.min(end, from + STRIP);
            kernel.run(from, to);

            if (rank.wantsPolls()) {
                rank.poll(Phase.VECTOR);
            }
        }
        double rowBytes = (double) streamsNow * Double.BYTES;
        rank.worked(Phase.VECTOR, rowBytes * layout.rows(), rowBytes * STRIP);
        rank.count(Count.FLOPS_PER_ROW, flopsPerRowNow);
    }
}
