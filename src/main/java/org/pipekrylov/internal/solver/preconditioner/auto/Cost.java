package org.pipekrylov.internal.solver.preconditioner.auto;

/**
 * What a preconditioner is expected to take on one rank, in the time of one entry of an irregular product.
 *
 * @param step of applying it once, with the product and the method's work that go with that
 * @param steps how many of those a solve takes
 */
record Cost(double setUp, double step, double steps) {
    /** {@return that of each of some solves that share a set-up} */
    double perSolve(int solves) {
        return setUp / solves + step * steps;
    }
}
