package org.pipekrylov.internal.solver.notation.derive;

/** The steps that a search may still take. They are counted and not timed, so every machine finds the same form. */
final class Budget {
    private static final int STEPS = 2_000_000;

    private int left = STEPS;
    private boolean metTooLarge;

    /** {@return whether so many more may be taken} */
    boolean spend(int steps) {
        left -= left > 0 ? steps : 0;
        return left > 0;
    }

    /** Notes that something was left untried for its size. The search then proves nothing if it finds nothing. */
    void tooLarge() {
        metTooLarge = true;
    }

    boolean metTooLarge() {
        return metTooLarge;
    }

    boolean exhausted() {
        return left <= 0;
    }
}
