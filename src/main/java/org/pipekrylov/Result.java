package org.pipekrylov;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.Hints;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** What a solve gave. Immutable. */
public final class Result {
    private final SolveResult result;

    private final String hint;
    private final Choice choice;

    Result(SolveResult result, String hint, Choice choice) {
        this.choice = choice;
        this.result = result;

        this.hint = hint;
    }

    /** {@return how the solve ended} */
    public Status status() {
        return result.status();
    }

    /**
     * {@return whether {@link #relativeResidual} meets the tolerance, and {@link #scaledResidual} comes near it} Where
     * {@link Method#AUTO} has no tolerance, it is whether x has about four right digits.
     */
    public boolean converged() {
        return status() == Status.CONVERGED;
    }

    /**
     * {@return a copy of the solution} If the solve did not converge, this is the best iterate that it checked, which
     * is finite and no worse than the first guess.
     */
    public double[] solution() {
        return result.solution().clone();
    }

    /** {@return the 2-norm of b - A x over that of b, computed from the solution; 0 if b is zero} */
    public double relativeResidual() {
        return result.relativeResidual();
    }

    /** {@return the iterations taken, restarts included} */
    public int iterations() {
        return result.iterations();
    }

    /** {@return a sentence on what to try next, or an empty string if the solve converged} Its wording may change. */
    public String hint() {
        return Audience.JAVA.read(hint);
    }

    /**
     * {@return the relative residual once each row of the system is divided by its largest entry} For an operator of
     * your own, the rows' sizes are estimated from a few products with random vectors. To converge, a solve must bring
     * it to at most 100 times the tolerance. The manual's page on accuracy has the whole test.
     */
    public double scaledResidual() {
        return result.scaledResidual();
    }

    /**
     * {@return why a solution that has converged may not be what you expect, or else an empty string} That is when a
     * part of b was set aside, the matrix is singular, or your operator is not linear. Its wording may change.
     */
    public String warning() {
        return Audience.JAVA.read(Hints.warning(result));
    }

    /**
     * {@return the preconditioner that the solve ended with, which is never {@link Preconditioner#AUTO}} For one of
     * your own it is none.
     */
    public Preconditioner preconditioner() {
        return choice.used().preconditioner().builtIn();
    }

    /** {@return why {@link Preconditioner#AUTO} came to that one, or else an empty string} Its wording may change. */
    public String preconditionerReason() {
        return Audience.JAVA.read(choice.preconditionerReason());
    }

    /** {@return the method that the solve ended with, which is never {@link Method#AUTO}} It is empty for your own. */
    public Optional<Method> method() {
        return choice.used().method().builtIn();
    }

    /** {@return why {@link Method#AUTO} came to that one, or else an empty string} Its wording may change. */
    public String methodReason() {
        return Audience.JAVA.read(choice.methodReason());
    }

    /**
     * {@return the measured error of the solution as a share of it, in the field where that is largest} It is empty
     * unless {@link Method#AUTO} was given no tolerance, and has come near enough to measure it.
     */
    public OptionalDouble errorEstimate() {
        double estimate = result.accuracy().estimate();
        return Double.isNaN(estimate) ? OptionalDouble.empty() : OptionalDouble.of(estimate);
    }

    @Override
    public String toString() {
        return String.format(
                        Locale.ROOT,
                        "%s after %d iterations, relative residual %.2e. %s",
                        status(),
                        iterations(),
                        relativeResidual(),
                        hint() + warning())
                .strip();
    }
}
