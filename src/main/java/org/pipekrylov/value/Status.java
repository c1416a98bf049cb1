package org.pipekrylov.value;

import java.util.Locale;

/** How a solve ended. Later releases may add more reasons for not converging. */
public enum Status {
    /**
     * The true residual was computed from the solution returned. It meets the tolerance, and comes near it with each
     * row divided by its largest entry too. Where {@link Method#AUTO} has no tolerance, x has about four right digits.
     */
    CONVERGED,
    /** The allowed iterations were used up. */
    ITERATION_LIMIT,
    /** Restarts no longer lower the true residual. */
    STAGNATION,
    /** The method met a zero divisor again and again, or a matrix that it cannot handle. */
    BREAKDOWN,
    /** The residual grew without bound, again and again. */
    DIVERGENCE,
    /** The solve was cancelled, or its thread interrupted. */
    CANCELLED;

    /** {@return the name in JSON, such as {@code iteration_limit}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
