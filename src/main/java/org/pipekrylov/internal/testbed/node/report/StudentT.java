package org.pipekrylov.internal.testbed.node.report;

/**
 * Student's t distribution, for degrees of freedom that need not be whole. With t = sqrt(freedom) / tan(angle), the
 * angle has a density in proportion to sin(angle)^(freedom - 1), which is integrated here.
 */
final class StudentT {
    private static final int STEPS = 200;
    private static final int HALVINGS = 40;

    private StudentT() {}

    /** {@return the size that t exceeds, either way, with some probability} */
    static double critical(double probability, double freedom) {
        double wanted = probability * mass(Math.PI / 2, freedom);
        double low = 0;
        double high = Math.PI / 2;
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            if (mass(middle, freedom) < wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.sqrt(freedom) / Math.tan(high);
    }

    private static double mass(double angle, double freedom) {
        double sum = 0;
        for (int step = 0; step < STEPS; step++) {
            sum += Math.pow(Math.sin((step + 0.5) * angle / STEPS), freedom - 1);
        }
        return sum * angle / STEPS;
    }
}
