package org.pipekrylov.internal.solver.transform;

import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * The system of one solve in units of its own. The matrix has been scaled by a power of two already. This scales b by
 * another, so that its largest entry is near 1, and x to match. That changes no digit.
 */
public final class Units extends Transformation {
    private final LocalSystem prepared;
    private final boolean linear;
    private final int rightHandExponent;
    private final int solutionExponent;

    /**
     * Takes the exponents of the largest entry of b, and of the smallest that is not zero.
     *
     * @param linear whether the operator is, so that scaling x scales its product
     */
    public Units(LocalSystem prepared, int largest, int smallest, boolean linear) {
        super(prepared);
        this.linear = linear;
        this.prepared = prepared;
        // Only a matrix that has needed such room has rows in which an entry counts that would otherwise underflow.
        int room = Math.max(0, largest - smallest + Scale.LOWEST_EXPONENT);
        rightHandExponent = largest - Math.min(room, prepared.properties().largestExponent());
        solutionExponent = rightHandExponent - prepared.scale().exponent();
    }

    /** Brings this rank's rows of the user's b into these units. */
    public void convertRightHandSide(double[] b) {
        scale(b, -rightHandExponent);
    }

    /** Writes this rank's rows of a right-hand side or a residual for the user, and so uses it up. */
    public void storeRightHandSide(double[] b, double[] users) {
        scale(b, rightHandExponent);
        prepared.places().scatter(b, users);
    }

    /** Takes this rank's rows of the user's x. */
    public void loadSolution(double[] users, double[] x) {
        prepared.places().gather(users, x);
        convert(x, -solutionExponent);
    }

    /** Writes this rank's rows of x for the user, and so uses it up. */
    public void storeSolution(double[] x, double[] users) {
        convert(x, solutionExponent);
        prepared.places().scatter(x, users);
    }

    /** {@return the norm of a residual in these units, given it in the user's} */
    public double norm(double users) {
        return Math.scalb(users, -rightHandExponent);
    }

    /** The way to the user's units and back changes only what overflows or underflows there. */
    @Override
    public void residual(double[] b, double[] x, double[] r) {
        if (linear) {
            scale(x, solutionExponent);
            scale(x, -solutionExponent);
            inner.residual(b, x, r);
            return;
        }
        convert(x, solutionExponent);
        inner.operator().multiply(x, r);
        convert(x, -solutionExponent);
        convert(r, -solutionExponent);
        PlainLoops.add(b, -1, r, r, VectorLayout.FIRST, prepared.layout().end());
    }

    /** Changes the units of x, and its sign if the matrix was negated. A zero stays positive. */
    private void convert(double[] x, int exponent) {
        scale(x, exponent);
        if (prepared.scale().negated()) {
            for (int i = VectorLayout.FIRST, end = prepared.layout().end(); i < end; i++) {
                x[i] = 0 - x[i];
            }
        }
    }

    /** Multiplies this rank's rows by a power of two that need not itself be a double. */
    private void scale(double[] x, int exponent) {
        int end = prepared.layout().end();
        if (Math.abs(exponent) >= Double.MAX_EXPONENT) {
            for (int i = VectorLayout.FIRST; i < end; i++) {
                x[i] = Math.scalb(x[i], exponent);
            }
        } else if (exponent != 0) {
            PlainLoops.scale(Math.scalb(1.0, exponent), x, x, VectorLayout.FIRST, end);
        }
    }
}
