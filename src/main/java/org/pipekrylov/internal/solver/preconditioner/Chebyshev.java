package org.pipekrylov.internal.solver.preconditioner;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.spmv.Product;

/**
 * Chebyshev's iteration on the matrix divided by its diagonal, for a fixed number of steps (Saad, Iterative Methods for
 * Sparse Linear Systems, section 12.3). That is a polynomial, which takes products and no reduction.
 */
public final class Chebyshev implements RankPreconditioner {
    public static final Option<Integer> DEGREE = Option.count(
            "degree", "N", 3, 64, "the degree", "chebyshev: the products that it takes, from 1 to 64. Default: 3.");

    public static final PreconditionerKind KIND = new PreconditionerKind(
            Chebyshev::of, List.of(DEGREE), Memory.ofVectors(4), Work.PRODUCTS_AND_PASSES, Trait.SYMMETRIC);

    private static final int ARNOLDI_STEPS = 12;

    /** Ritz values lie within the spectrum, and an eigenvalue beyond the interval would be amplified. */
    public static final double MARGIN = 1.1;

    /** The interval reaches down to this share of its upper end, over the square of the steps, at most. */
    private static final double LOWEST = 0.25;

    /** A Ritz value of a matrix that is far from normal may stray this far to the left, as a share of the largest. */
    private static final double STRAY = 0.02;

    private final Product a;
    private final @Nullable Product transposed;
    private final double[] reciprocals;
    private final double[] alphas;
    private final double centre;
    private final double[] x;
    private final double[] product;
    private final double[] step;
    private final VectorSweep first;
    private final VectorSweep further;
    private double alpha;

    /** Prepares so many steps, for the eigenvalues within an ellipse. */
    private Chebyshev(
            Rank rank,
            Product a,
            @Nullable Product transposed,
            double[] reciprocals,
            int rows,
            RitzEstimate ellipse,
            int steps) {
        this.a = a;
        this.transposed = transposed;
        this.reciprocals = reciprocals;
        centre = (ellipse.high() + ellipse.low()) / 2;
        double halfWidth = (ellipse.high() - ellipse.low()) / 2;
        double focusSquared = halfWidth * halfWidth - ellipse.height() * ellipse.height();
        alphas = new double[steps];
        Arrays.setAll(alphas, k -> 1 / (centre - (k == 0 ? 0 : focusSquared * alphas[k - 1] / (k == 1 ? 2 : 4))));
        x = new double[reciprocals.length];
        product = new double[x.length];
        step = new double[x.length];
        VectorLayout layout = new VectorLayout(rows, 0);
        first = VectorSweep.of(rank, layout.rows(), 4, this::first);
        further = VectorSweep.of(rank, layout.rows(), 7, this::further);
    }

    public static Chebyshev of(SetupContext context) {
        DistributedMatrix rows = context.matrix();
        double[] reciprocals = context.agreed(() -> Jacobi.requireReciprocals(context, "Chebyshev"));
        RitzEstimate ritz = RitzEstimate.of(
                context.rank(), context.block(), reciprocals, rows.rows(), rows::userIndex, ARNOLDI_STEPS, true);
        if (!positive(ritz) && !context.symmetric()) {
            // Rows in other units spoil the weighted estimate, and leave the plain one as it is.
            ritz = RitzEstimate.of(
                    context.rank(), context.block(), reciprocals, rows.rows(), rows::userIndex, ARNOLDI_STEPS, false);
        }
        if (!positive(ritz)) {
            throw new UnsuitableException(String.format(
                    Locale.ROOT,
                    "Chebyshev needs eigenvalues with positive real parts, but divided by its diagonal this matrix"
                            + " has some from about %.2g to %.2g; try {--pc auto}",
                    ritz.low(),
                    ritz.high()));
        }
        int steps = context.options().get(DEGREE) + 1;
        double high = MARGIN * ritz.high();
        return new Chebyshev(
                context.rank(),
                context.block(),
                context.transposed(),
                reciprocals,
                rows.rows(),
                new RitzEstimate(Math.max(ritz.low(), LOWEST * high / (steps * steps)), high, ritz.height()),
                steps);
    }

    @Override
    public void apply(double[] in, double[] out) {
        iterate(a, in, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        iterate(Objects.requireNonNull(transposed, "the transpose was not prepared"), in, out);
    }

    private static boolean positive(RitzEstimate ritz) {
        return ritz.high() > 0 && ritz.low() > -STRAY * ritz.high();
    }

    private void iterate(Product matrix, double[] in, double[] out) {
        alpha = alphas[0];
        first.run(in, x);
        for (int k = 1; k < alphas.length; k++) {
            matrix.multiply(x, product);
            alpha = alphas[k];
            further.run(in, k == alphas.length - 1 ? out : x);
        }
    }

    private void first(double[] in, double[] out, int from, int to) {
        PlainLoops.multiply(alpha, reciprocals, in, out, from, to);
        System.arraycopy(out, from, step, from, to - from);
    }

    /** C2 vectorises this loop unaided, as long as it works on locals. */
    private void further(double[] in, double[] out, int from, int to) {
        double[] scale = reciprocals;
        double[] ax = product;
        double[] change = step;
        double weight = alpha;
        double kept = centre * alpha - 1;
        for (int i = from; i < to; i++) {
            change[i] = weight * scale[i] * (in[i] - ax[i]) + kept * change[i];
        }
        PlainLoops.add(x, 1, change, out, from, to);
    }
}
