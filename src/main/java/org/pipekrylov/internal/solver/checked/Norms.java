package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.BackwardError;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * The norms of a vector by which a solve is judged.
 *
 * @param scaled once each row is divided by the matrix's largest entry there
 * @param coupled likewise, with less weight on the rows that have little to do with the others
 * @param backward a residual's {@link BackwardError}, which is a share already, or 0 where the matrix needs none
 */
record Norms(double plain, double scaled, double coupled, double backward) {
    static final Norms WORST =
            new Norms(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY).withBackward(Double.POSITIVE_INFINITY);

    /** The most values in their reduction. */
    static final int SUMS = 3 * SafeNorm.SUMS;

    /** Takes those for a matrix that has no such rows, and needs no backward error. */
    Norms(double plain, double scaled) {
        this(plain, scaled, scaled, 0);
    }

    /** All ranks take them together. The backward error is that of a zero x, whose residual the vector is. */
    static Norms of(Rank rank, LocalSystem system, double[] vector) {
        double[] sums = new double[SUMS];
        SafeNorm.squares(vector, null, system.layout(), sums, 0);
        SafeNorm.squares(vector, system.weights(), system.layout(), sums, SafeNorm.SUMS);
        int last = SafeNorm.SUMS;
        if (system.coupledWeights() != null) {
            last += SafeNorm.SUMS;
            SafeNorm.squares(vector, system.coupledWeights(), system.layout(), sums, last);
        }
        rank.sum(sums, sums, last + SafeNorm.SUMS);
        double plain = SafeNorm.of(sums, 0);
        return new Norms(
                plain,
                SafeNorm.of(sums, SafeNorm.SUMS),
                SafeNorm.of(sums, last),
                system.backwardError() != null && plain > 0 ? 1 : 0);
    }

    Norms withBackward(double error) {
        return new Norms(plain, scaled, coupled, error);
    }

    /** {@return the largest of the backward error, and the shares that the scaled norms are of another vector's} */
    double scaledShareOf(Norms whole) {
        return Math.max(backward, Math.max(share(scaled, whole.scaled), share(coupled, whole.coupled)));
    }

    Norms times(double factor) {
        return new Norms(factor * plain, factor * scaled, factor * coupled, factor * backward);
    }

    Norms max(Norms other) {
        return new Norms(
                Math.max(plain, other.plain),
                Math.max(scaled, other.scaled),
                Math.max(coupled, other.coupled),
                Math.max(backward, other.backward));
    }

    boolean scaledAtMost(Norms bound) {
        return scaled <= bound.scaled && coupled <= bound.coupled && backward <= bound.backward;
    }

    static double share(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }
}
