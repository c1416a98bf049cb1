package org.pipekrylov.internal.method;

/** B = A M^-1, for the methods that solve B d = r and keep no hatted vectors. The correction is then M^-1 d. */
final class RightPreconditioned {
    private final Workspace space;
    private final double[] hat;

    RightPreconditioned(Workspace space) {
        this.space = space;
        this.hat = space.preconditioned ? space.vector() : new double[0];
    }

    void multiply(double[] in, double[] out) {
        space.multiplyPreconditioned(in, space.preconditioned ? hat : in, out);
    }

    void multiplyTransposed(double[] in, double[] out) {
        space.transposed.multiply(in, out);
        space.preconditioner.applyTransposed(out, out);
    }

    /** Sets out to M^-1 d. They may be the same vector. */
    void toSolution(double[] d, double[] out) {
        space.copy(d, out);
        space.preconditioner.apply(out, out);
    }
}
