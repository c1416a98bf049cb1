package org.pipekrylov.internal.solver.matrix;

/**
 * What all ranks' blocks are multiplied by. That changes no digit, and keeps products near 1 whatever the matrix's
 * units.
 *
 * @param exponent the power of two by which they are divided
 * @param negated whether their sign changes too, which makes a negative definite matrix fit the CG family
 */
public record Scale(int exponent, boolean negated) {
    /** Scaling never takes the smallest entry further down than this power of two, lest it underflow. */
    public static final int LOWEST_EXPONENT = -900;

    public double factor() {
        return Math.scalb(negated ? -1.0 : 1.0, -exponent);
    }
}
