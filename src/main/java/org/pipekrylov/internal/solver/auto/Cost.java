package org.pipekrylov.internal.solver.auto;

import org.pipekrylov.internal.solver.preconditioner.Setup;

/**
 * What a preconditioner is expected to take, in the unit of a {@link Setup}'s work.
 *
 * @param step of applying it once, with the product and the method's work that go with that
 * @param stepsPerDigit how many of those lower the residual tenfold
 */
record Cost(double setUp, double step, double stepsPerDigit) {}
