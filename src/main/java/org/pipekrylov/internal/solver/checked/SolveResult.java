package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.value.Status;

/**
 * How a run ended. Every rank has the same.
 *
 * @param ending why the method last stopped
 * @param relativeResidual the true one, of the solution returned
 * @param restarts how often the method was started again from a true residual
 */
public record SolveResult(
        Status status,
        StopReason ending,
        int iterations,
        double relativeResidual,
        int replacements,
        int restarts,
        Diagnosis diagnosis) {}
