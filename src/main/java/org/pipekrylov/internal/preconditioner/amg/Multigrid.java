package org.pipekrylov.internal.preconditioner.amg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.operator.CompressedRows;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Product;
import org.pipekrylov.internal.operator.Routes;
import org.pipekrylov.internal.operator.SpreadRows;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.preconditioner.Chebyshev;
import org.pipekrylov.internal.preconditioner.Gathered;
import org.pipekrylov.internal.preconditioner.Ilut;
import org.pipekrylov.internal.preconditioner.Ingredients;
import org.pipekrylov.internal.preconditioner.Jacobi;
import org.pipekrylov.internal.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.preconditioner.Ritz;
import org.pipekrylov.internal.preconditioner.UnsuitableException;

/**
 * Builds the levels of smoothed aggregation (Vanek, Mandel and Brezina, Algebraic multigrid by smoothed aggregation for
 * second and fourth order elliptic problems).
 */
public final class Multigrid {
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

    private static final int ARNOLDI_STEPS = 6;

    /** Up to here Gershgorin's bound is as good as an estimate: it is that of a diagonally dominant matrix. */
    private static final double TIGHT_BOUND = 2.01;

    private static final int STEPS = 2;

    /** The smoother damps the eigenvalues from this share of the largest. */
    private static final double SMOOTHED = 0.2;

    /** A pivot below this is taken for the constant null space, which the coarse levels inherit with some rounding. */
    private static final Ilut.Rules DIRECT =
            new Ilut.Rules(0, Double.POSITIVE_INFINITY, 1e-9, Double.POSITIVE_INFINITY);

    private final Ingredients with;
    private final Rank rank;
    private double entriesAllowed;

    private Multigrid(Ingredients with) {
        this.with = with;
        this.rank = with.rank();
    }

    /** All ranks build it together. */
    public static RankPreconditioner of(Ingredients with) {

        return new Multigrid(with).from(with.rows().spread(true), 0);
    }

    private RankPreconditioner from(SpreadRows a, int depth) {
        if (a.owners().size() <= (rank.size() < MANY_RANKS ? COARSEST : COARSEST / 4)) {
            return new Gathered(with, a, DIRECT);
        }
        double entries = with.sums(a.rows().entries())[0];

        entriesAllowed += depth == 0 ? MOST_COMPLEXITY * entries : -entries;
        if (entriesAllowed < 0 || depth == MOST_LEVELS) {
            throw new UnsuitableException("Multigrid finds no smaller problem in this matrix: its level " + (depth + 1)
                    + " still has " + a.owners().size() + " rows and " + (long) entries
                    + " entries; try the auto preconditioner");
        }
        Routes routes = new Routes(rank, a.owners(), a.ghosts());
        Strength strength = new Strength(
                a,
                routes,
                Math.min(
                        Math.scalb(THRESHOLD, -depth),
                        OF_TYPICAL_ENTRY * a.owners().size() / entries));
        Matrices matrices = matrices(a, routes, depth);
        double[] reciprocals = depth == 0
                ? with.agreed(() -> Jacobi.reciprocals(with.rows(), strength.diagonal, "Multigrid"))
                : reciprocals(strength.diagonal, matrices.length);
        double high = largest(a, matrices.plain, reciprocals, strength, depth);

        Smoother smoother = new Smoother(
                rank, matrices.plain, matrices.transposed, reciprocals, a.own(), SMOOTHED * high, high, STEPS);

        Aggregates aggregates = new Aggregates(with, a, routes, strength);

        SpreadRows p = Prolongation.of(
                a,
                strength,
                aggregates,
                owners(aggregates.made),
                high / (depth == 0 ? 1 : Chebyshev.MARGIN),
                with.symmetric());
        CompressedRows restriction = p.rows().transposed(p.width());
        SpreadRows coarse = Galerkin.of(rank, a, routes, p, restriction);
        return new VCycle(rank, a.own(), smoother, new Transfer(rank, p, restriction), from(coarse, depth + 1));
    }

    /** A coarse row may have nothing on its diagonal, and is then not smoothed. */
    private static double[] reciprocals(double[] diagonal, int length) {
        double[] reciprocals = new double[length];
        for (int row = 0; row < diagonal.length; row++) {
            reciprocals[Layout.FIRST + row] = Double.isFinite(1 / diagonal[row]) ? 1 / diagonal[row] : 0;
        }
        return reciprocals;
    }

    /** A level's products, and how long a vector must be for them. */
    private record Matrices(Product plain, @Nullable Product transposed, int length) {}

    private Matrices matrices(SpreadRows a, Routes routes, int depth) {
        if (depth == 0) {
            return new Matrices(
                    with.block(), with.transposed(), with.rows().layout().length());
        }
        Product plain = new CoarseMatrix(rank, a, routes);
        if (!with.transposable()) {
            return new Matrices(plain, null, Layout.FIRST + a.width());
        }
        SpreadRows transposed = Galerkin.transposed(rank, a);
        return new Matrices(
                plain,
                new CoarseMatrix(rank, transposed, new Routes(rank, a.owners(), transposed.ghosts())),
                Layout.FIRST + Math.max(a.width(), transposed.width()));
    }

    /** Returns a bound on the eigenvalues of a level, divided by its diagonal. */
    private double largest(SpreadRows a, Product product, double[] reciprocals, Strength strength, int depth) {
        double bound = Arrays.stream(with.each(strength.bound)).max().orElseThrow();
        if (depth == 0 && bound <= TIGHT_BOUND) {
            return bound;
        }
        Ritz ritz = Ritz.of(with, product, reciprocals, a.own(), a::placeOf, ARNOLDI_STEPS);
        double high = Math.min(bound, Chebyshev.MARGIN * ritz.high());
        if (!(high > 0 && Double.isFinite(high))) {
            throw new UnsuitableException("Multigrid cannot smooth level " + (depth + 1)
                    + " of this matrix, which has no positive eigenvalue; try the auto preconditioner");
        }
        return high;
    }

    /**
     * Returns who owns the next level's rows: the first of each group of consecutive ranks that has made enough of
     * them.
     *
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
