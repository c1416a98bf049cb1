package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** One sweep of a kernel over a rank's rows, charged by the bytes that it touches. */
public final class VectorSweep {
    /** Rows in one call. Kernels that are called often get compiled whole, and early. */
    private static final int STRIP = 4096;

    /** Updates vectors, and adds to dot products, between two positions. */
    public interface Kernel {
        void run(int from, int to);
    }

    private final Rank rank;
    private final VectorLayout layout;
    private final Kernel kernel;
    private final double[] sums;

    public VectorSweep(Rank rank, VectorLayout layout, Kernel kernel, double... sums) {
        this.rank = rank;
        this.layout = layout;
        this.kernel = kernel;
        this.sums = sums;
    }

    /** Starts the sums at zero and runs the kernel, which reads and writes so many vectors. */
    public void run(int streams, int flopsPerRow) {
        Arrays.fill(sums, 0);
        for (int from = VectorLayout.FIRST, end = layout.end(); from < end; from += STRIP) {
            kernel.run(from, Math.min(end, from + STRIP));
            if (rank.wantsPolls()) {
                rank.poll(Phase.VECTOR);
            }
        }
        double rowBytes = (double) streams * Double.BYTES;
        rank.worked(Phase.VECTOR, rowBytes * layout.rows(), rowBytes * STRIP);
        rank.count(Counter.FLOPS_PER_ROW, flopsPerRow);
    }
}
