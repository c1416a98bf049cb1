package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.preconditioner.Gathered;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Coarsening;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Diagonal;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;

/**
 * Builds the levels of smoothed aggregation (Vanek, Mandel and Brezina, Algebraic multigrid by smoothed aggregation for
 * second and fourth order elliptic problems). All ranks do so together.
 */
final class SmoothedAggregation {
    /** A level with no more rows is solved directly, on rank 0. */
    private static final int COARSEST = 400;
    /** From so many ranks, which all wait for that solve, it has a quarter of those rows. */
    private static final int MANY_RANKS = 16;

    private static final int MOST_LEVELS = 25;
    /** The coarse matrices of a problem that suits multigrid have far fewer entries than this many times its own. */
    private static final double MOST_COMPLEXITY = 8;
    /** A pivot below this is taken for a null space, which the coarse levels inherit with some rounding. */
    private static final Ilut.Limits DIRECT = new Ilut.Limits(0, Double.POSITIVE_INFINITY, 1e-9);

    private final SetupContext context;
    private final Rank rank;
    private double entriesAllowed;

    SmoothedAggregation(SetupContext context) {
        this.context = context;
        this.rank = context.rank();
    }

    /** {@return whether a matrix has so few rows that it can be solved directly} */
    boolean isCoarsest(DistributedMatrix a) {
        return a.size() <= (rank.size() < MANY_RANKS ? COARSEST : COARSEST / 4);
    }

    RankPreconditioner direct(DistributedMatrix a, @Nullable RankPreconditioner earlier) {
        Gathered.Matrix whole = Gathered.Matrix.of(rank, a, earlier instanceof Gathered links ? links : null);
        return new Gathered(rank, whole, context.agreed(() -> new Ilut(context, whole.rows(), DIRECT)));
    }

    /**
     * {@return the cycle from a level down} It keeps the transfers of an earlier one, as far down as they still suit.
     */
    VCycle cycle(Level level, @Nullable NearNullSpace modes, @Nullable VCycle earlier) {
        DistributedMatrix a = level.a;
        int depth = level.depth;
        double entries = (double) rank.total(a.entries());
        entriesAllowed = depth == 0 ? MOST_COMPLEXITY * entries : entriesAllowed - entries;
        if (entriesAllowed < 0 || depth == MOST_LEVELS) {
            throw new UnsuitableException("Multigrid finds no smaller problem in this matrix: its level " + (depth + 1)
                    + " still has " + a.size() + " rows and " + (long) entries + " entries; try {--pc auto}");
        }
        Coarsening step = earlier == null
                ? Coarsening.of(rank, level.fine(modes))
                : Coarsening.with(rank, level.fine(modes), earlier.kept.transfers());
        VCycle.Kept kept = earlier == null ? kept(level, modes, step) : earlier.kept;
        return new VCycle(level, kept, below(level, step, earlier == null ? null : earlier.next));
    }

    /** {@return a level's earlier cycle, if there is one and its transfers still suit} */
    @Nullable
    VCycle ifSuited(Level level, @Nullable RankPreconditioner earlier) {
        return earlier instanceof VCycle cycle && !cycle.kept.fingerprints().differFrom(level.fingerprints(), rank)
                ? cycle
                : null;
    }

    private RankPreconditioner below(Level above, Coarsening step, @Nullable RankPreconditioner earlier) {
        DistributedMatrix a = step.coarse();
        if (isCoarsest(a)) {
            return direct(a, earlier);
        }

        Level level = new Level(
                context,
                a,
                new Diagonal(a.localRows()),
                above,
                /* system= */ false,
                earlier instanceof VCycle cycle ? cycle.plans : null);
        return cycle(level, step.transfers().modes(), ifSuited(level, earlier));
    }

    private VCycle.Kept kept(Level level, @Nullable NearNullSpace modes, Coarsening step) {
        DistributedMatrix p = step.transfers().p();
        CompressedRows qT = step.restriction();
        boolean same = p.equals(step.transfers().q());
        CompressedRows pT = same ? qT : p.localRows().transposed(p.localColumns());
        GridTransfer plain = same && modes != null
                ? GridTransfer.inBlocks(rank, p, qT, context.block().kernels())
                : GridTransfer.inPlace(rank, p, qT, pT);
        GridTransfer transposed = same || !context.transposable() ? plain : GridTransfer.inPlace(rank, p, pT, qT);
        return new VCycle.Kept(step.transfers(), plain, transposed, modes, level.fingerprints());
    }
}
