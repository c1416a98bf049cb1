package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** One sweep of a kernel over a rank's rows, charged by the bytes that it touches. */
public final class VectorSweep {
    /** Rows in one call. Kernels that are called often get compiled whole, and early. */
    private static final int STRIP = 4096;

    private static final double[] NONE = {};

    /**
     * Works between two positions, on vectors of which two may change from sweep to sweep. Those are arguments, since
     * storing one in a field would mark the collector's card table, whose cache lines all ranks share.
     */
    public interface Mapping {
        void run(double[] in, double[] out, int from, int to);
    }

    /** Updates vectors that it knows itself, and adds to dot products. */
    public interface Kernel extends Mapping {
        void run(int from, int to);

        @Override
        default void run(double[] in, double[] out, int from, int to) {
            run(from, to);
        }
    }

    private final Rank rank;
    private final VectorLayout layout;
    private final Mapping kernel;
    private final double[] sums;

    public VectorSweep(Rank rank, VectorLayout layout, Mapping kernel, double... sums) {
        this.rank = rank;
        this.layout = layout;
        this.kernel = kernel;
        this.sums = sums;
    }

    /** Starts the sums at zero and runs the kernel, which reads and writes so many vectors. */
    public void run(int streams, int flopsPerRow) {
        run(streams, streams, flopsPerRow);
    }

    /** Likewise, where those streams belong to fewer vectors, since some are both read and written. */
    public void run(int streams, int vectors, int flopsPerRow) {
        run(NONE, NONE, streams, vectors, flopsPerRow);
    }

    /** Likewise, with the two vectors of a {@link Mapping}. */
    public void run(double[] in, double[] out, int streams, int flopsPerRow) {
        run(in, out, streams, streams, flopsPerRow);
    }

    private void run(double[] in, double[] out, int streams, int vectors, int flopsPerRow) {
        Arrays.fill(sums, 0);
        for (int from = VectorLayout.FIRST, end = layout.end(); from < end; from += STRIP) {
            kernel.run(in, out, from, Math.min(end, from + STRIP));
            if (rank.wantsPolls()) {
                rank.poll(Phase.VECTOR);
            }
        }
        double rowBytes = (double) streams * Double.BYTES;
        rank.worked(
                Phase.VECTOR,
                WorkKind.VECTOR_PASSES,
                rowBytes * layout.rows(),
                (double) vectors * Double.BYTES * layout.rows(),
                rowBytes * STRIP);
        rank.count(Counter.FLOPS_PER_ROW, flopsPerRow);
    }
}
