package org.pipekrylov.internal.solver.notation.derive;

/** The steps that a search may still take. They are counted and not timed, so every machine finds the same form. */
final class Budget {
    static final int STEPS = 3_000_000;

    private int left = STEPS;

    /** {@return whether so many more may be taken} */
    boolean spend(int steps) {
        left -= left > 0 ? steps : 0;
        return left > 0;
    }

    boolean exhausted() {
        return left <= 0;
    }
}
