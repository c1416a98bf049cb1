package org.pipekrylov.internal.solver.preconditioner;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.RowMessages;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/**
 * A preconditioner of a whole matrix, on rank 0. The others send it their rows once, and their parts of each vector.
 */
public final class Gathered implements RankPreconditioner {
    /**
     * A matrix on rank 0.
     *
     * @param rows all of them there, and none elsewhere
     */
    public record Matrix(CompressedRows rows, HaloPlan plan, int own) {
        /** All ranks call it together. The links of an earlier one, whose rows the ranks owned alike, serve again. */
        public static Matrix of(Rank rank, DistributedMatrix a, @Nullable Gathered earlier) {
            int own = a.ownColumns();
            if (rank.size() == 1) {
                return new Matrix(a.localRows(), a.halo(), own);
            }
            int size = rank.leads() ? a.size() : 0;
            // Rank 0's rows come first, so with all the others as its ghosts it has the whole vector.
            HaloPlan plan = earlier != null
                    ? earlier.plan
                    : new HaloPlan(
                            a.partition(), rank.id(), IntStream.range(own, size).toArray());
            CompressedRows local = a.localRows();
            Function<int[], Message> pack = chosen -> RowMessages.pack(local, chosen, a.halo()::globalIndex);
            int entries = Math.toIntExact(rank.total(local.entries()));
            CompressedRows rows = new CompressedRows(size, rank.leads() ? entries : 0);
            if (rank.leads()) {
                RowMessages.unpack(pack.apply(IntStream.range(0, own).toArray()), globalIndex -> globalIndex, rows);
            }
            plan.fetchFromOwners(rank, pack)
                    .forEach(message -> RowMessages.unpack(message, globalIndex -> globalIndex, rows));
            return new Matrix(rows, plan, own);
        }
    }

    private final HaloPlan plan;
    private final int own;
    private final double[] whole;
    private final Halo inwards;
    private final Halo outwards;
    private final RankPreconditioner factors;

    /** Takes a preconditioner for the rows that this rank has of such a matrix. All ranks build it together. */
    public Gathered(Rank rank, Matrix matrix, RankPreconditioner factors) {
        this.factors = factors;
        plan = matrix.plan;
        own = matrix.own;
        inwards = plan.forward(rank, VectorLayout.FIRST + own);
        outwards = plan.backward(rank, VectorLayout.FIRST + own, VectorLayout.FIRST);
        whole = new double[VectorLayout.FIRST + Math.max(own, matrix.rows.rows())];
    }

    @Override
    public void apply(double[] in, double[] out) {
        gather(in);
        factors.apply(whole, whole);
        scatter(out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        gather(in);
        factors.applyTransposed(whole, whole);
        scatter(out);
    }

    private void gather(double[] in) {
        System.arraycopy(in, VectorLayout.FIRST, whole, VectorLayout.FIRST, own);
        inwards.begin(whole);
        inwards.end(whole);
    }

    private void scatter(double[] out) {
        outwards.begin(whole);
        outwards.end(whole);
        System.arraycopy(whole, VectorLayout.FIRST, out, VectorLayout.FIRST, own);
    }
}
