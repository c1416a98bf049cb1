package org.pipekrylov.internal.preconditioner;

/** An approximate inverse that needs nothing from other ranks. */
public interface LocalPreconditioner {
    /** No preconditioner. A method then uses one array for a vector and its hatted twin, and nothing is copied. */
    LocalPreconditioner NONE = new LocalPreconditioner() {
        @Override
        public void apply(double[] in, double[] out) {
            if (in != out) {
                throw new IllegalArgumentException("without a preconditioner a hatted vector is the vector itself");
            }
        }

        @Override
        public void applyTransposed(double[] in, double[] out) {
            apply(in, out);
        }
    };

    /** Sets out to the inverse of M times in. They may be the same vector. */
    void apply(double[] in, double[] out);

    void applyTransposed(double[] in, double[] out);
}
