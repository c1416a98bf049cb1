package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;

/** One rank's rows of the scaled matrix. It multiplies the interior while the halo travels. For that rank's thread. */
public final class RowBlock implements Operator {
    private final Rank rank;
    private final InputMatrix matrix;
    private final VectorLayout layout;
    private final Kernels kernels;
    private final Halo halo;
    private final RowFormat[] interior;
    private final RowFormat[] boundary;
    private final TrueResidual trueResidual;

    /** Connects the halo, so all ranks make theirs together. */
    public RowBlock(Rank rank, InputMatrix matrix, VectorLayout layout, Kernels kernels) {
        this.rank = rank;
        this.matrix = matrix;
        this.layout = layout;
        this.kernels = kernels;
        halo = matrix.halo().forward(rank, layout.firstGhost());
        FormatSelector formats = new FormatSelector(matrix, layout, kernels);
        interior = formats.interior();
        boundary = formats.boundary();
        trueResidual = new TrueResidual(matrix, layout, interior, boundary);
    }

    @Override
    public void multiply(double[] x, double[] y) {
        rank.count(Counter.SPMVS, 1);
        halo.begin(x);
        for (SparseKernel piece : interior) {
            piece.apply(x, y, rank, Phase.SPMV);
        }
        halo.end(x);
        for (SparseKernel piece : boundary) {
            piece.apply(x, y, rank, Phase.SPMV);
        }
        rank.lap(Phase.SPMV);
    }

    @Override
    public void residual(double[] b, double[] x, double[] r) {
        halo.begin(x);
        halo.end(x);
        trueResidual.compute(b, x, r);
        rank.worked(
                Phase.SPMV,
                (double) matrix.entries() * (Integer.BYTES + Double.BYTES) + 3.0 * Double.BYTES * matrix.rows(),
                0);
        rank.lap(Phase.SPMV);
    }

    /** {@return a way to take two products in one pass, where that gains} */
    public @Nullable Wavefront wavefront() {
        return Wavefront.of(rank, matrix, halo, interior, boundary);
    }

    /** Sets y to |A| |x|, for an x whose ghosts are filled. */
    public void multiplySizes(double[] x, double[] y) {
        trueResidual.sumTerms(x, y);
    }

    /** {@return the bytes that a product touches in rows that form diagonals, or else in the others} */
    public double bytes(boolean regular) {
        return Stream.of(interior, boundary)
                .flatMap(Arrays::stream)
                .filter(piece -> piece instanceof DiagonalSlices == regular)
                .mapToDouble(SparseKernel::bytes)
                .sum();
    }

    /** {@return the {@linkplain SparseKernel#cost cost} of a product} */
    public double cost() {
        return Stream.of(interior, boundary)
                .flatMap(Arrays::stream)
                .mapToDouble(SparseKernel::cost)
                .sum();
    }

    public InputMatrix matrix() {
        return matrix;
    }

    public Kernels kernels() {
        return kernels;
    }

    public VectorLayout layout() {
        return layout;
    }
}
