package org.pipekrylov.internal.solver.preconditioner.auto;

import org.pipekrylov.value.Preconditioner;

/**
 * What the automatic preconditioner has come to.
 *
 * @param used the preconditioner that it is now
 * @param reason sentences on why, and on those that it has left behind
 */
public record AutoChoice(Preconditioner used, String reason) {}
