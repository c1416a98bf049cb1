package org.pipekrylov.internal.solver.preconditioner.ilu;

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
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;

/** {@link Ilut} of a whole matrix, on rank 0. The others send it their rows once, and their parts of each vector. */
public final class GatheredIlut implements RankPreconditioner {
    private final Ilut.Limits limits;
    private final HaloPlan haloPlan;
    private final int own;
    private final double[] whole;
    private final Halo inwards;
    private final Halo outwards;
    private final Ilut factors;

    /** All ranks build it together. */
    public GatheredIlut(SetupContext context, DistributedMatrix a, Ilut.Limits limits) {
        this(context, a, limits, null);
    }

    private GatheredIlut(
            SetupContext context, DistributedMatrix a, Ilut.Limits limits, @Nullable GatheredIlut earlier) {
        Rank rank = context.rank();
        boolean root = rank.id() == 0;
        this.limits = limits;
        own = a.ownColumns();
        int size = root ? a.partition().size() : 0;
        // Rank 0's rows come first, so with all the others as its ghosts it has the whole vector.
        haloPlan = earlier != null
                ? earlier.haloPlan
                : new HaloPlan(
                        a.partition(), rank.id(), IntStream.range(own, size).toArray());
        CompressedRows local = a.localRows();
        Function<int[], Message> pack = chosen -> RowMessages.pack(local, chosen, a.halo()::globalIndex);
        CompressedRows rows = new CompressedRows(size, 0);
        if (root) {
            RowMessages.unpack(pack.apply(IntStream.range(0, own).toArray()), globalIndex -> globalIndex, rows);
        }
        haloPlan.fetchFromOwners(rank, pack)
                .forEach(message -> RowMessages.unpack(message, globalIndex -> globalIndex, rows));
        factors = context.agreed(() -> new Ilut(context, rows, limits));
        inwards = haloPlan.forward(rank, VectorLayout.FIRST + own);
        outwards = haloPlan.backward(rank, VectorLayout.FIRST + own, VectorLayout.FIRST);
        whole = new double[VectorLayout.FIRST + Math.max(own, size)];
    }

    @Override
    public RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return updated(context, context.matrix());
    }

    /** {@return one for other rows, which the ranks own alike} */
    public GatheredIlut updated(SetupContext context, DistributedMatrix a) {
        return new GatheredIlut(context, a, limits, this);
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
