package org.pipekrylov.internal.solver.preconditioner.lu;

import static org.pipekrylov.internal.solver.preconditioner.ordering.ApproximateMinimumDegree.WORK_PER_STEP;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.preconditioner.Gathered;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.Setup;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.ordering.ApproximateMinimumDegree;
import org.pipekrylov.internal.solver.preconditioner.ordering.MaximumProductMatching;
import org.pipekrylov.internal.solver.preconditioner.ordering.Transversal;

/**
 * The way to an {@link Lu}: gather, scale and match, order, and eliminate. Once it has the order, it knows what the
 * rest will cost. Every rank takes the steps, and all but rank 0 take them on no rows.
 */
final class LuSetup implements Setup {
    /** The work before the ordering, for each entry and each row. */
    private static final double PER_ENTRY = 80;

    private static final double PER_ROW = 400;

    /** That of an entry of the factors, in a solve. */
    private static final double PER_FACTOR_ENTRY = 2;

    /** What those stages keep, for each entry and each row. */
    private static final double BYTES_PER_ENTRY = 64;

    private static final double BYTES_PER_ROW = 200;

    /** The matrix, the vectors and the collector need the rest of the heap. */
    private static final double SHARE_OF_HEAP = 0.6;

    /**
     * A pattern in which this share of the entries have a mirror image keeps its diagonal. Moving large entries there
     * would spoil the symmetry, which makes more fill than the delayed pivots that it saves.
     */
    private static final double MIRRORED = 0.8;

    /** The matrix as it is eliminated, and its ordering. */
    private record Analysis(
            Gathered.Matrix given,
            Transversal transversal,
            CompressedRows a,
            CompressedRows transpose,
            ApproximateMinimumDegree ordering) {}

    private final SetupContext context;
    private final Rank rank;
    private final @Nullable Gathered earlier;
    private final double preparing;
    private final double bytesToPrepare;

    private @Nullable Analysis analysis;
    private @Nullable Multifrontal elimination;
    private @Nullable Lu result;
    private double ahead;
    private double factorEntries;

    LuSetup(SetupContext context, @Nullable Gathered earlier) {
        this.context = context;
        this.earlier = earlier;
        rank = context.rank();
        InputMatrix a = context.matrix();
        preparing = PER_ENTRY * (double) a.totalEntries() + PER_ROW * a.size();
        bytesToPrepare = BYTES_PER_ENTRY * (double) a.totalEntries() + BYTES_PER_ROW * a.size();
        ahead = preparing;
    }

    @Override
    public double ahead() {
        return ahead;
    }

    @Override
    public boolean foreseen() {
        return elimination != null || result != null;
    }

    @Override
    public double application() {
        return PER_FACTOR_ENTRY * factorEntries;
    }

    @Override
    public double advance(double budget) {
        if (analysis == null) {
            context.agreed(() -> requireHeap(
                    2.0 * context.matrix().totalEntries() > Integer.MAX_VALUE ? Double.POSITIVE_INFINITY : 0));
            analysis = analyse(Gathered.Matrix.of(rank, context.matrix(), earlier));
            return preparing + order(analysis, Math.max(preparing, budget - preparing));
        }
        return elimination == null ? order(analysis, budget) : eliminate(analysis, elimination, budget);
    }

    @Override
    public @Nullable RankPreconditioner result() {
        return result;
    }

    private static Analysis analyse(Gathered.Matrix given) {
        CompressedRows rows = given.rows();
        Transversal matched = MaximumProductMatching.of(rows);
        Transversal transversal = isMirrored(rows)
                ? new Transversal(
                        IntStream.range(0, rows.rows()).toArray(), matched.rowScales(), matched.columnScales())
                : matched;
        CompressedRows a = transversal.applyTo(rows);
        CompressedRows transpose = a.transposed(a.rows());
        return new Analysis(given, transversal, a, transpose, new ApproximateMinimumDegree(a, transpose));
    }

    private static boolean isMirrored(CompressedRows a) {
        CompressedRows transpose = a.transposed(a.rows());
        int[] seenIn = new int[a.rows()];
        long mirrored = 0;
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                seenIn[a.column[entry]] = row + 1;
            }
            for (int entry = transpose.start[row]; entry < transpose.start[row + 1]; entry++) {
                mirrored += seenIn[transpose.column[entry]] == row + 1 ? 1 : 0;
            }
        }
        return mirrored >= MIRRORED * a.entries();
    }

    private double order(Analysis known, double budget) {
        ApproximateMinimumDegree ordering = known.ordering;
        double before = ordering.steps();
        boolean unfinished = !ordering.advance(before + budget / WORK_PER_STEP);
        double[] all = rank.maxima(unfinished ? 1 : 0, ordering.steps() - before, ordering.steps());
        ahead = WORK_PER_STEP * all[2];
        if (all[0] == 0) {
            Multifrontal planned = new Multifrontal(known.a, known.transpose, ordering.tree());
            context.agreed(() -> requireHeap(planned.bytes()));
            double[] plan = rank.maxima(planned.ahead(), planned.entries());
            ahead = plan[0];
            factorEntries = plan[1];
            elimination = planned;
        }
        return WORK_PER_STEP * all[1];
    }

    /** It takes one node whatever the budget. */
    private double eliminate(Analysis known, Multifrontal nodes, double budget) {
        double spent = context.agreed(() -> {
            double work = 0;
            while (!nodes.isDone() && (work == 0 || work + nodes.next() <= budget)) {
                requireHeap(nodes.bytes());
                work += nodes.step();
            }
            return work;
        });
        double[] all = rank.maxima(spent, nodes.ahead(), nodes.vanished(), nodes.entries());
        ahead = all[1];
        factorEntries = all[3];
        if (ahead == 0) {
            Factors factors = new Factors(rank, nodes.fronts(), known.transversal, nodes.entries());
            result = new Lu(new Gathered(rank, known.given, factors), (int) all[2]);
            analysis = null;
            elimination = null;
        }
        return all[0];
    }

    private double requireHeap(double bytesOfFactors) {
        double bytes = bytesToPrepare + bytesOfFactors;
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (rank.leads() && bytes > SHARE_OF_HEAP * heap) {
            throw new BadInputException(
                    Double.isInfinite(bytes)
                            ? "LU's factors would be too large for Java's arrays; try {--pc auto}"
                            : "LU needs a heap of at least " + (long) (bytes / SHARE_OF_HEAP / (1 << 20))
                                    + " MiB, and there are " + (long) (heap / (1 << 20))
                                    + "; raise it with the JVM option -Xmx, or try {--pc auto}");
        }
        return bytes;
    }
}
