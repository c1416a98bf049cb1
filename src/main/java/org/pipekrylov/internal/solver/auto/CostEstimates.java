package org.pipekrylov.internal.solver.auto;

import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.amg.KnownModes;

/**
 * Each preconditioner's {@link Cost} on a matrix, from counts alone. They only decide who goes first. The constants
 * were fitted to warm solves of stencils, meshes and solids.
 */
final class CostEstimates {
    /** What a matrix looks like. */
    private enum Family {
        DIFFUSION(0.46, 1, "The matrix looks like diffusion"),
        SOLID(1.75, 1, "The matrix has nodes of several unknowns, or near-null vectors"),
        OTHER(9, 20, "The matrix does not look like diffusion");

        /** Jacobi's steps for a digit, for each step of the graph's radius. */
        final double stepsPerRadius;

        /** Multigrid's steps, over those that it takes where it suits. */
        final double multigrid;

        final String clause;

        Family(double stepsPerRadius, double multigrid, String clause) {
            this.stepsPerRadius = stepsPerRadius;
            this.multigrid = multigrid;
            this.clause = clause;
        }
    }

    /** With this share of diffusive rows, multigrid is likely to work. */
    private static final double DIFFUSIVE = 0.7;

    /** For each row: a method's own passes around a product, and one more pass with its dot product. */
    private static final double METHOD = 3.3;

    private static final double PASS = 1.8;

    /** A message between ranks. A reduction takes one for each doubling of their number. */
    private static final double MESSAGE = 700;

    /** What a step takes on no rows at all. */
    private static final double CALLS = 2000;

    /** Jacobi's steps for a digit are at most this over the root of the excess. */
    private static final double PER_EXCESS = 1.6;

    /** So many times as many where diagonal entries differ by more than a factor. */
    private static final double JUMPS = 2.5;

    private static final double WIDE_SPREAD = 100;

    /** Other methods take so many times the products of CG, and their set-ups that much longer. */
    private static final double UNSYMMETRIC = 1.4;

    private final MatrixFeatures features;
    private final KnownModes modes;
    private final Family family;
    private final boolean definite;
    private final int ranks;
    private final double rows;
    private final double entries;
    private final double product;
    private final double reductions;
    private final double message;
    private final double unsymmetric;
    private final double jacobiSteps;

    /** Takes whether the method will be of the CG family. All ranks make theirs together. */
    CostEstimates(SetupContext context, MatrixFeatures features, KnownModes modes, boolean definite) {
        this.features = features;
        this.modes = modes;
        this.definite = definite;
        family = features.weak() > 0
                ? Family.OTHER
                : features.diffusive() >= DIFFUSIVE
                        ? Family.DIFFUSION
                        : modes.count() > 0 ? Family.SOLID : Family.OTHER;
        ranks = context.rank().size();
        rows = (double) features.rows() / ranks;
        entries = (double) features.entries() / ranks;
        message = ranks == 1 ? 0 : MESSAGE;
        product = context.rank().max(context.block().cost()) + message;
        reductions = 2 * message * (Integer.SIZE - Integer.numberOfLeadingZeros(ranks - 1));

        double byRadius = family.stepsPerRadius * features.radius() * (features.spread() > WIDE_SPREAD ? JUMPS : 1);
        double byExcess = family == Family.DIFFUSION ? features.excess() / (PER_EXCESS * PER_EXCESS) : 0;
        unsymmetric = definite ? 1 : UNSYMMETRIC;
        jacobiSteps = unsymmetric / Math.sqrt(1 / (byRadius * byRadius) + byExcess);
    }

    /** {@return a sentence on what the estimates rest on} */
    String description() {
        String clause = features.weak() == 0
                ? family.clause
                : features.weak() + (features.weak() == 1 ? " row has" : " rows have")
                        + " next to nothing on the diagonal";
        return clause + ", and the graph has a radius of about " + Math.round(features.radius()) + ".";
    }

    Cost none() {
        return cost(0, 0, jacobiSteps);
    }

    Cost jacobi() {
        return cost(2 * entries, PASS * rows, jacobiSteps);
    }

    /** It spans the same space as Jacobi, so it is worth a try only for the reductions that it saves. */
    boolean favourChebyshev() {
        Cost polynomial = chebyshev();
        return family == Family.DIFFUSION
                && polynomial.step() * polynomial.stepsPerDigit() < jacobi().step() * jacobiSteps;
    }

    Cost chebyshev() {
        return cost(12 * (product + 12 * rows + reductions), 3 * product + 4 * PASS * rows, jacobiSteps / 3.7);
    }

    /**
     * Blocks weaken it as they get small. It suffers less than the others from convection. For the CG family it must be
     * definite, and beyond diffusion it seldom is.
     */
    Cost ilu0() {
        double steps = jacobiSteps / unsymmetric / (1 + 2 / (1 + 2 * ranks / features.radius()));
        // On a chain it drops nothing but what joins the ranks.
        boolean chain = cut() <= 1.5 * rowLength();
        return cost(
                (50 + 2 * rowLength()) * entries,
                1.5 * entries + 5 * rows,
                chain
                        ? Math.min(steps, ranks * rowLength() / 8)
                        : definite && family != Family.DIFFUSION ? jacobiSteps : steps);
    }

    Cost multigrid() {
        int vectors = modes.count();
        double setUp = (vectors <= 1 ? 165 : 60 + 35 * vectors) * entries
                + (vectors <= 1 ? 150 : 400 * vectors) * rows
                + 2e6
                + 50 * reductions;
        return cost(
                unsymmetric * setUp,
                4 * product + 30 * rows + 1.5 * entries + 30 * message,
                unsymmetric * family.multigrid * (modes.missing() > 0 ? 5.5 : 1.5));
    }

    /** On several ranks it is not much stronger than ILU(0), since what joins the blocks is missing from both. */
    Cost ilut() {
        double fill = Math.max(1, rowLength() / 8 * Math.min(3, Math.sqrt(cut() / 600)));
        return cost(
                unsymmetric * unsymmetric * 900 * entries * fill,
                2 * entries + 10 * rows,
                ranks == 1 ? 1.5 : jacobiSteps / 6);
    }

    /** One rank does it all. The last fronts are about as large as a cut through the mesh. */
    Cost lu() {
        double all = (double) features.entries();
        return cost(
                150 * all + 1500.0 * features.rows() + cut() * cut() * cut(), 3 * all + 30.0 * features.rows(), 0.2);
    }

    private double rowLength() {
        return (double) features.entries() / Math.max(1, features.rows());
    }

    /** Returns about how many rows lie in a cut through the mesh. */
    private double cut() {
        return features.rows() / features.radius();
    }

    private Cost cost(double setUp, double application, double steps) {
        return new Cost(setUp, application + product + METHOD * rows + reductions + CALLS, steps);
    }
}
