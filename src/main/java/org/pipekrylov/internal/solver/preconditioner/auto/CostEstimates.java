package org.pipekrylov.internal.solver.preconditioner.auto;

import org.pipekrylov.internal.solver.preconditioner.SetupContext;

/**
 * Each preconditioner's {@link Cost} on a matrix. They come from counts and never from a clock, so that results repeat.
 * The constants were fitted to warm solves of stencils, meshes and solids; only their ratios matter.
 */
final class CostEstimates {
    /** What a matrix looks like, and Jacobi's steps for eight digits, for each step of its graph's radius. */
    enum Family {
        DIFFUSION(3.7, "The matrix looks like diffusion"),
        SOLID(14, "The matrix has nodes of several unknowns, or near-null vectors"),
        OTHER(75, "Every row has a diagonal entry, and the matrix does not look like diffusion");

        final double stepsPerRadius;
        final String clause;

        Family(double stepsPerRadius, String clause) {
            this.stepsPerRadius = stepsPerRadius;
            this.clause = clause;
        }
    }

    /** For each row: a method's own passes around a product, and one more pass with its dot product. */
    private static final double METHOD = 3.3;

    private static final double PASS = 1.8;
    /** A message between ranks. A reduction takes one for each doubling of their number. */
    private static final double MESSAGE = 700;

    /** Jacobi's steps for eight digits are at most this over the root of the excess. */
    private static final double PER_EXCESS = 13;

    /** So many times as many where diagonal entries differ by more than a factor. */
    private static final double JUMPS = 2.5;

    private static final double WIDE_SPREAD = 100;
    /** Other methods take so many times the products of CG, and their set-ups that much longer. */
    private static final double UNSYMMETRIC = 1.4;

    private final MatrixFeatures features;
    private final int ranks;
    private final int restart;
    private final double rows;
    private final double entries;
    private final double product;
    private final double reductions;
    private final double message;
    /** The digits wanted, over eight. */
    private final double depth;

    private final double unsymmetric;
    private final double jacobiSteps;

    /** All ranks make theirs together. */
    CostEstimates(SetupContext context, MatrixFeatures features, Family family) {
        this.features = features;
        ranks = context.rank().size();
        restart = context.goal().restart();
        rows = (double) features.rows() / ranks;
        entries = (double) features.entries() / ranks;
        message = ranks == 1 ? 0 : MESSAGE;
        product = context.rank().max(context.block().cost()) + message;
        reductions = 2 * message * (Integer.SIZE - Integer.numberOfLeadingZeros(ranks - 1));
        double tolerance = context.goal().tolerance();
        depth = tolerance == 0 ? 1 : Math.min(2, -StrictMath.log10(tolerance) / 8);
        double byRadius = family.stepsPerRadius * features.radius() * (features.spread() > WIDE_SPREAD ? JUMPS : 1);
        double steps = 1
                / Math.sqrt(1 / (byRadius * byRadius)
                        + (family == Family.DIFFUSION ? features.excess() / (PER_EXCESS * PER_EXCESS) : 0));
        unsymmetric = context.symmetric() ? 1 : UNSYMMETRIC;
        jacobiSteps = steps * depth * unsymmetric;
    }

    Cost none() {
        return cost(0, 0, jacobiSteps);
    }

    Cost jacobi() {
        return cost(2 * entries, PASS * rows, jacobiSteps);
    }

    Cost chebyshev() {
        return cost(12 * (product + 12 * rows + reductions), 3 * product + 4 * PASS * rows, jacobiSteps / 3.7);
    }

    /** Blocks weaken it as they get small. It suffers less than the others from convection. */
    Cost ilu0() {
        double steps = jacobiSteps / unsymmetric / (1 + 2 / (1 + 2 * ranks / features.radius()));
        // On a chain it drops nothing but what joins the ranks.
        boolean chain = cut() <= 1.5 * rowLength();
        return cost(60 * entries, 1.5 * entries + 5 * rows, chain ? Math.min(steps, ranks * rowLength()) : steps);
    }

    /** Takes how many near-null vectors there are, and how many rotations those lack. */
    Cost multigrid(int vectors, int missing) {
        double messages = 30 * message;
        double setUp = (vectors <= 1 ? 165 : 60 + 35 * vectors) * entries
                + (vectors <= 1 ? 150 : 400 * vectors) * rows
                + 2e6
                + 50 * reductions;
        return cost(
                unsymmetric * setUp,
                4 * product + 30 * rows + 1.5 * entries + messages,
                unsymmetric * depth * (missing > 0 ? 45 : 12));
    }

    /** Takes how many times as long as usual it takes, and whether one rank does it all. */
    Cost ilut(double effort, boolean whole) {
        double own = whole ? (double) features.entries() : entries;
        double fill = Math.max(1, rowLength() / 8) * Math.min(3, Math.sqrt(cut() / 600));
        return cost(
                effort * unsymmetric * unsymmetric * 900 * own * Math.max(1, fill),
                6 * effort * own,
                depth * 10 / effort);
    }

    private double rowLength() {
        return (double) features.entries() / Math.max(1, features.rows());
    }

    /** Returns about how many rows lie in a cut through the mesh. */
    private double cut() {
        return features.rows() / features.radius();
    }

    private Cost cost(double setUp, double application, double steps) {
        // A restarted method needs about the square of the steps, and passes over its basis in each.
        return new Cost(
                setUp,
                application + product + (METHOD + restart / 2.0) * rows + reductions,
                restart == 0 ? steps : steps * (1 + steps / (3.0 * restart)));
    }
}
