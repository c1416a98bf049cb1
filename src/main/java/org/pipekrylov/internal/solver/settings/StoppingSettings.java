package org.pipekrylov.internal.solver.settings;

import java.util.Locale;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/**
 * When a run is to stop, and when it replaces its recurred vectors.
 *
 * @param tolerance on the norm of b - A x, as a share of that of the reference
 * @param absoluteTolerance a norm of b - A x that is small enough in any case
 * @param rowScaled whether the residual with each row scaled must pass too, and not only the plain one
 * @param mostReplacements after which a fixed period stops replacing
 */
public record StoppingSettings(
        Mode mode,
        double tolerance,
        Reference reference,
        double absoluteTolerance,
        boolean rowScaled,
        int iterations,
        Replacement replacement,
        int mostReplacements) {
    public static final StoppingSettings DEFAULT = solve(1e-6, 10_000, Replacement.AUTO);

    /** What happens when the method stops. */
    public enum Mode {
        /** Check the true residual, and restart from it until it meets the tolerance or there is no hope. */
        SOLVE,
        /** Check and report, but never restart or give up early: the algorithm as the paper ran it. */
        SINGLE_CYCLE,
        /** Start over from the first guess until all the iterations have been taken. */
        TIMED
    }

    /** What a relative tolerance is a share of. */
    public enum Reference {
        RHS,
        FIRST_RESIDUAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public StoppingSettings {
        if (!(tolerance >= 0 && tolerance < 1)) {
            throw new IllegalArgumentException("the tolerance must be at least 0 and below 1, not " + tolerance);
        }
        if (iterations < 0) {
            throw new IllegalArgumentException("the iteration limit must not be negative, but is " + iterations);
        }

        if (!(absoluteTolerance >= 0 && Double.isFinite(absoluteTolerance))) {
            throw new IllegalArgumentException(
                    "the absolute tolerance must be finite and at least 0, not " + absoluteTolerance);
        }
    }

    public static StoppingSettings solve(double tolerance, int iterations, Replacement replacement) {
        return new StoppingSettings(
                Mode.SOLVE, tolerance, Reference.RHS, 0, true, iterations, replacement, Integer.MAX_VALUE);
    }

    /** {@return whether a solve may go on with its rows scaled} */
    public boolean scalesRows() {
        return rowScaled && mode == Mode.SOLVE;
    }

    /** {@return whether a run that has ended so is a solve that has failed, whose cause is worth looking for} */
    public boolean explains(Status status) {
        return rowScaled && mode != Mode.TIMED && status != Status.CONVERGED && status != Status.CANCELLED;
    }

    public StoppingSettings withTolerance(double other) {
        return new StoppingSettings(
                mode, other, reference, absoluteTolerance, rowScaled, iterations, replacement, mostReplacements);
    }

    public StoppingSettings with(Reference other) {
        return new StoppingSettings(
                mode, tolerance, other, absoluteTolerance, rowScaled, iterations, replacement, mostReplacements);
    }

    public StoppingSettings withAbsoluteTolerance(double other) {
        return new StoppingSettings(
                mode, tolerance, reference, other, rowScaled, iterations, replacement, mostReplacements);
    }

    public StoppingSettings withIterations(int other) {
        return new StoppingSettings(
                mode, tolerance, reference, absoluteTolerance, rowScaled, other, replacement, mostReplacements);
    }

    public StoppingSettings with(Replacement other) {
        return new StoppingSettings(
                mode, tolerance, reference, absoluteTolerance, rowScaled, iterations, other, mostReplacements);
    }

    /** {@return these for a solve that restarts from the true residual, or else for a single cycle} */
    public StoppingSettings withRestarts(boolean restarts) {
        return new StoppingSettings(
                restarts ? Mode.SOLVE : Mode.SINGLE_CYCLE,
                tolerance,
                reference,
                absoluteTolerance,
                rowScaled,
                iterations,
                replacement,
                mostReplacements);
    }

    /** {@return these with the paper's test, which looks at the norm of the residual alone} */
    public StoppingSettings asInPaper(Mode other, int replacements) {
        return new StoppingSettings(
                other, tolerance, reference, absoluteTolerance, false, iterations, replacement, replacements);
    }

    /** {@return those of so many iterations, which start over whenever these are met} */
    public StoppingSettings timed(int count) {
        return new StoppingSettings(
                Mode.TIMED, tolerance, reference, absoluteTolerance, rowScaled, count, replacement, mostReplacements);
    }
}
