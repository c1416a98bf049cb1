package org.pipekrylov.internal.solver.settings;

import org.pipekrylov.value.Replacement;

/**
 * When a run is to stop.
 *
 * @param tolerance on the norm of b - A x over that of b
 * @param mostReplacements after which a fixed period stops replacing
 */
public record StoppingSettings(
        Mode mode,
        double tolerance,
        int iterations,
        Replacement replacement,
        int mostReplacements,
        Criterion criterion) {
    public static final double DEFAULT_TOLERANCE = 1e-6;
    public static final int DEFAULT_ITERATIONS = 10_000;

    /** What happens when the method stops. */
    public enum Mode {
        /** Check the true residual, and restart from it until it meets the tolerance or there is no hope. */
        SOLVE,
        /** Check and report, but never restart or give up early: the algorithm as the paper ran it. */
        SINGLE_CYCLE,
        /** Start over from the first guess until all the iterations have been taken. */
        TIMED
    }

    public StoppingSettings {
        if (!(tolerance >= 0 && tolerance < 1)) {
            throw new IllegalArgumentException("the tolerance must be at least 0 and below 1, not " + tolerance);
        }
        if (iterations < 0) {
            throw new IllegalArgumentException("the iteration limit must not be negative, but is " + iterations);
        }
    }

    /** Makes one with the paper's test. */
    public StoppingSettings(
            Mode mode, double tolerance, int iterations, Replacement replacement, int mostReplacements) {
        this(mode, tolerance, iterations, replacement, mostReplacements, Criterion.PAPERS);
    }

    public StoppingSettings with(Criterion other) {
        return new StoppingSettings(mode, tolerance, iterations, replacement, mostReplacements, other);
    }

    public static StoppingSettings solve(double tolerance, int iterations, Replacement replacement) {
        return new StoppingSettings(Mode.SOLVE, tolerance, iterations, replacement, Integer.MAX_VALUE, Criterion.USUAL);
    }

    public static StoppingSettings byDefault() {
        return solve(DEFAULT_TOLERANCE, DEFAULT_ITERATIONS, Replacement.AUTO);
    }

    /** {@return a run of a number of iterations that starts over whenever this goal is met} */
    public StoppingSettings timed(int count) {
        return new StoppingSettings(Mode.TIMED, tolerance, count, replacement, mostReplacements, criterion);
    }
}
