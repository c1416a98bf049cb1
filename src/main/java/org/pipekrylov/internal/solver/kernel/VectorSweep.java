package org.pipekrylov.internal.solver.kernel;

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
    /** The vectors that a {@link Mapping} reads and writes. */
    private final int mappedStreams;

    public VectorSweep(Rank rank, VectorLayout layout, Kernel kernel, double... sums) {
        this(rank, layout, kernel, sums, 0);
    }

    private VectorSweep(Rank rank, VectorLayout layout, Mapping kernel, double[] sums, int mappedStreams) {
        this.rank = rank;
        this.layout = layout;
        this.kernel = kernel;
        this.sums = sums;
        this.mappedStreams = mappedStreams;
    }

    /** {@return the sweep of a mapping over so many rows, which reads and writes so many vectors} */
    public static VectorSweep of(Rank rank, int rows, int streams, Mapping mapping) {
        return new VectorSweep(rank, new VectorLayout(rows, 0), mapping, NONE, streams);
    }

    /** Starts the sums at zero and runs the kernel, which reads and writes so many vectors. */
    public void run(int streams, int flopsPerRow) {
        run(streams, streams, flopsPerRow);
    }

    /** Likewise, where those streams belong to fewer vectors, since some are both read and written. */
    public void run(int streams, int vectors, int flopsPerRow) {
        Arrays.fill(sums, 0);
        runPart(NONE, NONE, VectorLayout.FIRST, layout.end());
        charge(streams, vectors);
        rank.count(Counter.FLOPS_PER_ROW, flopsPerRow);
    }

    /** Runs a mapping. */
    public void run(double[] in, double[] out) {
        runPart(in, out, VectorLayout.FIRST, layout.end());
        charge();
    }

    /** Runs it between two positions. Whoever has so run all of it must {@link #charge} it. */
    public void runPart(double[] in, double[] out, int first, int end) {
        for (int from = first; from < end; from += STRIP) {
            kernel.run(in, out, from, Math.min(end, from + STRIP));
            if (rank.wantsPolls()) {
                rank.poll(Phase.VECTOR);
            }
        }
    }

    public void charge() {
        charge(mappedStreams, mappedStreams);
    }

    private void charge(int streams, int vectors) {
        double rowBytes = (double) streams * Double.BYTES;
        rank.worked(
                Phase.VECTOR,
                WorkKind.VECTOR_PASSES,
                rowBytes * layout.rows(),
                (double) vectors * Double.BYTES * layout.rows(),
                rowBytes * STRIP);
    }
}
