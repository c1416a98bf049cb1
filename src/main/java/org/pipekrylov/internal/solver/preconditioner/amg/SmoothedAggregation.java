package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Aggregates;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.GalerkinProduct;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Prolongation;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.StrengthOfConnection;
import org.pipekrylov.internal.solver.preconditioner.ilu.GatheredIlut;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;

/**
 * Builds the levels of smoothed aggregation (Vanek, Mandel and Brezina, Algebraic multigrid by smoothed aggregation for
 * second and fourth order elliptic problems).
 */
public final class SmoothedAggregation {
    public static final PreconditionerKind KIND = new PreconditionerKind(
            SmoothedAggregation::of,
            List.of(),
            new Memory(4 * Double.BYTES, Memory.ENTRY_BYTES, Memory.ENTRY_BYTES),
            Work.PRODUCTS_AND_PASSES,
            Trait.SYMMETRIC,
            Trait.FEW_ITERATIONS);

    /** A level with no more rows is solved directly, on rank 0. */
    private static final int COARSEST = 400;

    /** From so many ranks, which all wait for that solve, it has a quarter of those rows. */
    private static final int MANY_RANKS = 16;

    /** Coarse rows are gathered onto so few ranks that each has about this many. */
    private static final int ROWS_PER_RANK = 100;

    private static final int MOST_LEVELS = 25;

    /** Of the strength of an entry, on the finest level. It halves with each further one. */
    private static final double THRESHOLD = 0.08;

    /** Long rows have small entries, so the threshold is also at most this over their length. */
    private static final double OF_TYPICAL_ENTRY = 0.55;

    /** The coarse matrices of a problem that suits multigrid have far fewer entries than this many times its own. */
    private static final double MOST_COMPLEXITY = 8;

    /** A pivot below this is taken for the constant null space, which the coarse levels inherit with some rounding. */
    private static final Ilut.Limits DIRECT =
            new Ilut.Limits(0, Double.POSITIVE_INFINITY, 1e-9, Double.POSITIVE_INFINITY);

    private final SetupContext context;
    private final Rank rank;
    private double entriesAllowed;

    private SmoothedAggregation(SetupContext context) {
        this.context = context;
        this.rank = context.rank();
    }

    /** All ranks build it together. */
    public static RankPreconditioner of(SetupContext context) {
        return new SmoothedAggregation(context).from(finest(context), 0);
    }

    /** Builds the levels again from new values, with the P that each has. All ranks call it together. */
    static RankPreconditioner updated(SetupContext context, VCycle finest) {
        return new SmoothedAggregation(context).again(finest(context), 0, finest);
    }

    /** Every step reads the rows by local indices, so they are copied once. */
    private static DistributedMatrix finest(SetupContext context) {
        return DistributedMatrix.of(
                context.matrix().localRows(), context.matrix().halo());
    }

    private RankPreconditioner from(DistributedMatrix a, int depth) {
        if (a.partition().size() <= (rank.size() < MANY_RANKS ? COARSEST : COARSEST / 4)) {
            return new GatheredIlut(context, a, DIRECT);
        }
        double entries = (double) rank.total(a.localRows().entries());
        entriesAllowed += depth == 0 ? MOST_COMPLEXITY * entries : -entries;
        if (entriesAllowed < 0 || depth == MOST_LEVELS) {
            throw new UnsuitableException(
                    "Multigrid finds no smaller problem in this matrix: its level " + (depth + 1) + " still has "
                            + a.partition().size() + " rows and " + (long) entries + " entries; try {--pc auto}");
        }
        Level level = new Level(context, a, depth, null);
        StrengthOfConnection strength = level.strength;
        strength.findStrongConnections(
                rank,
                Math.min(
                        Math.scalb(THRESHOLD, -depth),
                        OF_TYPICAL_ENTRY * a.partition().size() / entries));
        Aggregates aggregates = new Aggregates(rank, a, strength);
        DistributedMatrix p = Prolongation.of(
                a,
                strength,
                aggregates,
                owners(aggregates.starts),
                level.largest / (depth == 0 ? 1 : Chebyshev.MARGIN),
                context.symmetric());
        CompressedRows restriction = p.localRows().transposed(p.localColumns());
        DistributedMatrix coarse = GalerkinProduct.of(rank, a, p, restriction);
        return new VCycle(rank, a.ownColumns(), level, new GridTransfer(rank, p, restriction), from(coarse, depth + 1));
    }

    private RankPreconditioner again(DistributedMatrix a, int depth, RankPreconditioner earlier) {
        if (!(earlier instanceof VCycle cycle)) {
            return ((GatheredIlut) earlier).updated(context, a);
        }
        Level level = new Level(context, a, depth, cycle);
        DistributedMatrix p = cycle.transfer.p;
        DistributedMatrix coarse = GalerkinProduct.of(rank, a, p, p.localRows().transposed(p.localColumns()));
        return new VCycle(rank, a.ownColumns(), level, cycle.transfer, again(coarse, depth + 1, cycle.next));
    }

    /**
     * Returns who owns the next level's rows: the first of each group of consecutive ranks that has made enough of
     * them.
     */
    private static Partition owners(int[] made) {
        int ranks = made.length - 1;

        int[] starts = new int[made.length];
        for (int leader = 0, end = 1; leader < ranks; leader = end++) {
            while (end < ranks
                    && (made[end] - made[leader] < ROWS_PER_RANK || made[ranks] - made[end] < ROWS_PER_RANK / 2)) {
                end++;
            }
            Arrays.fill(starts, leader + 1, end + 1, made[end]);
        }
        return Partition.consecutive(starts);
    }
}
