package org.pipekrylov.internal.operator;

/** A rank's part in a product with a distributed matrix. All ranks call it together. */
public interface Operator {
    /** Stands for one that was not prepared. */
    Operator ABSENT = new Operator() {
        @Override
        public void multiply(double[] x, double[] y) {
            throw new IllegalStateException("this operator was not prepared");
        }

        @Override
        public void residual(double[] b, double[] x, double[] r) {
            multiply(x, r);
        }
    };

    /** Sets y to A x. They must be different vectors, and the ghosts of x are overwritten. */
    void multiply(double[] x, double[] y);

    /** Sets r to b - A x, as exactly as it can. */
    void residual(double[] b, double[] x, double[] r);
}
