package org.pipekrylov.internal.solve;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.operator.Layout;

/**
 * One rank's rows of the right-hand side and of the candidate solutions, and the one place that computes a true
 * residual. All are scaled by powers of two so that the largest entries of A and b are near 1.
 */
final class Iterates {

    /** The iterate that the method's correction is added to. */
    final RankVector base;

    /** The true residual of the iterate last checked. A cycle then scales it and solves for it. */
    final RankVector residual;

    /** The iterate with the lowest recurred residual of this cycle, not yet checked. */
    final RankVector lowest;

    final RankVector scratch;

    private final RankVector b;
    private final RankVector best;
    private final double[] sums = new double[Norm.SUMS];
    private final Rank rank;
    private final LocalSystem system;
    private final RankWorkspace space;
    private int solutionExponent;
    private double rightHandNorm;
    private double bestNorm;

    Iterates(Rank rank, LocalSystem system, RankWorkspace space) {
        this.rank = rank;
        this.system = system;
        this.space = space;

        b = space.allocate("b");
        base = space.allocate("base");
        residual = space.allocate("residual");
        lowest = space.allocate("lowest");
        scratch = space.allocate("scratch");
        best = space.allocate("best");
    }

    /** Takes this rank's rows of a right-hand side whose largest entry has the given exponent. */
    void loadRightHandSide(double[] whole, int exponent) {
        load(whole, -exponent, b);
        solutionExponent = exponent - system.exponent();
        rightHandNorm = norm(b);
        bestNorm = Double.POSITIVE_INFINITY;
    }

    void loadGuess(double[] whole) {
        load(whole, -solutionExponent, base);
    }

    /** Writes this rank's rows of the best iterate, in the user's units and order, and so ends the solve. */
    void storeBest(double[] whole) {
        scale(best, solutionExponent);
        for (int row = 0; row < system.layout().rows(); row++) {
            whole[system.indexOf(row)] = best.values[Layout.FIRST + row];
        }
    }

    double rightHandNorm() {
        return rightHandNorm;
    }

    double bestNorm() {
        return bestNorm;
    }

    void returnToBest() {
        space.copy(best, base);
    }

    /** Makes zero the base iterate and checks it, which takes no product. */
    double startFromZero() {
        space.zero(base);
        space.copy(b, residual);
        return keepIfBest(base, rightHandNorm);
    }

    /** Computes an iterate's true residual and returns its norm. The best iterate so far is kept. */
    double check(RankVector x) {
        // What is checked must be what the user gets, even where that overflows or underflows in the user's units.
        scale(x, solutionExponent);
        scale(x, -solutionExponent);
        system.block().residual(b.values, x.values, residual.values);
        // An entry that no row uses could be infinite unnoticed; times zero it spoils the norm.
        space.add(residual, 0, x, residual);
        return keepIfBest(x, norm(residual));
    }

    /** {@return the norm of this rank's rows of b - A x in working precision, which goes into the given vector} */
    double localResidualNorm(RankVector x, RankVector out) {
        space.multiply(x, out);
        space.add(b, -1, out, out);
        Norm.squares(out.values, system.layout(), sums);
        return Norm.of(sums);
    }

    private double norm(RankVector x) {
        Norm.squares(x.values, system.layout(), sums);
        rank.sum(sums, sums, sums.length);
        return Norm.of(sums);
    }

    private double keepIfBest(RankVector x, double norm) {
        if (norm < bestNorm) {
            bestNorm = norm;
            space.copy(x, best);
        }
        return norm;
    }

    private void load(double[] whole, int exponent, RankVector out) {
        for (int row = 0; row < system.layout().rows(); row++) {
            out.values[Layout.FIRST + row] = whole[system.indexOf(row)];
        }
        scale(out, exponent);
    }

    /** Multiplies this rank's rows by a power of two that need not itself be a double. */
    private void scale(RankVector x, int exponent) {
        double[] values = x.values;
        int end = system.layout().end();
        if (Math.abs(exponent) < Double.MAX_EXPONENT) {
            double factor = Math.scalb(1.0, exponent);
            for (int i = Layout.FIRST; i < end; i++) {
                values[i] *= factor;
            }
        } else {
            for (int i = Layout.FIRST; i < end; i++) {
                values[i] = Math.scalb(values[i], exponent);
            }
        }
    }
}
