package org.pipekrylov.internal.solver.auto;

import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.solver.settings.Settings;

/**
 * The method and the preconditioner that a solver is using by now. Each reason is marked for an {@link Audience}, and
 * is empty if that part was named.
 *
 * @param used settings in which nothing is automatic
 * @param options those that repeat the choice, or an empty string
 */
public record Choice(Settings used, String methodReason, String preconditionerReason, String options) {
    /** {@return that of settings which name both} */
    public static Choice named(Settings settings) {
        return new Choice(settings, "", "", "");
    }
}
