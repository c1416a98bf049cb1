package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.spmv.LocalProduct;
import org.pipekrylov.internal.solver.spmv.LongRows;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.SparseKernel;

/** Carries vectors down to the next level by one matrix, and up again by the transpose of another, or of the same. */
final class GridTransfer {
    /** The next level's vector: its own rows, the ghosts that the matrices need, and what others contribute. */
    final double[] coarse;

    private final Rank rank;
    private final Product restriction;
    private final Halo contributions;
    private final int[] targets;
    private final int firstContribution;
    private final Halo ghosts;
    private final Product addingProlongation;

    private GridTransfer(Rank rank, DistributedMatrix p, Product restriction, Product addingProlongation) {
        this.rank = rank;
        this.restriction = restriction;
        this.addingProlongation = addingProlongation;
        HaloPlan haloPlan = p.halo();
        targets = haloPlan.requested(rank);
        firstContribution = VectorLayout.FIRST + p.localColumns();
        coarse = ArrayPool.doubles(firstContribution + targets.length + VectorLayout.SLICE);
        contributions = haloPlan.backward(rank, VectorLayout.FIRST + p.ownColumns(), firstContribution);
        ghosts = haloPlan.forward(rank, VectorLayout.FIRST + p.ownColumns());
    }

    /**
     * {@return one that uses a restriction, and a prolongation's transpose, where they are} Each has a row for each
     * local index of P's columns.
     */
    static GridTransfer inPlace(
            Rank rank, DistributedMatrix p, CompressedRows restriction, CompressedRows transposedProlongation) {
        SparseKernel gather = LongRows.product(restriction, p.rows());
        SparseKernel scatter = LongRows.addingTransposedProduct(transposedProlongation, p.rows());
        return new GridTransfer(
                rank,
                p,
                (x, y) -> gather.apply(x, y, rank, Phase.SPMV),
                (x, y) -> scatter.apply(x, y, rank, Phase.SPMV));
    }

    /** {@return one for a prolongation between nodes and its transpose} Their blocks repay a copy in that format. */
    static GridTransfer inBlocks(Rank rank, DistributedMatrix p, CompressedRows transpose, Kernels kernels) {
        LocalProduct down = new LocalProduct(transpose, p.rows(), kernels);
        return new GridTransfer(rank, p, (x, y) -> down.apply(x, y, rank), new AddingProduct(rank, p, kernels));
    }

    void down(double[] fine) {
        rank.count(Counter.SPMVS, 1);
        restriction.multiply(fine, coarse);
        contributions.begin(coarse);
        contributions.end(coarse);
        for (int k = 0; k < targets.length; k++) {
            coarse[VectorLayout.FIRST + targets[k]] += coarse[firstContribution + k];
        }
        rank.worked(Phase.VECTOR, 3.0 * Double.BYTES * targets.length, 0);
    }

    /** Adds the next level's vector to one of this level. */
    void addTo(double[] fine) {
        rank.count(Counter.SPMVS, 1);
        ghosts.begin(coarse);
        ghosts.end(coarse);
        addingProlongation.multiply(coarse, fine);
    }

    private static final class AddingProduct implements Product {
        private final Rank rank;
        private final LocalProduct rows;
        private final double[] product;
        private final VectorSweep addition;

        AddingProduct(Rank rank, DistributedMatrix p, Kernels kernels) {
            this.rank = rank;
            rows = new LocalProduct(p.localRows(), p.localColumns(), kernels);
            VectorLayout layout = new VectorLayout(p.rows(), 0);
            product = ArrayPool.doubles(layout.length());
            addition =
                    VectorSweep.of(rank, p.rows(), 3, (in, sum, from, to) -> PlainLoops.add(sum, 1, in, sum, from, to));
        }

        @Override
        public void multiply(double[] x, double[] y) {
            rows.apply(x, product, rank);
            addition.run(product, y);
        }
    }
}
