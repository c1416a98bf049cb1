package org.pipekrylov.internal.solver.preconditioner.auto;

import org.pipekrylov.value.Preconditioner;

/**
 * What the automatic preconditioner has come to.
 *
 * @param used the preconditioner that it is now
 * @param reason sentences on why, and on those that it has left behind
 * @param advice what else a user could try, marked for an audience, once it has tried all; or an empty string
 */
public record AutoChoice(Preconditioner used, String reason, String advice) {}
