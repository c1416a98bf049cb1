package org.pipekrylov.internal.solver.spmv;

/** The system's own matrix, from which true residuals are computed too. */
public interface Operator extends Product {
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

    /** Sets r to b - A x, as exactly as it can. */
    void residual(double[] b, double[] x, double[] r);
}
