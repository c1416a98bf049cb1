package org.pipekrylov.internal.solver.notation.derive;

/**
 * How a form counts time. An iteration has some windows. Scalars and updates are computed between two, and a window may
 * begin a reduction. One that hides runs a product meanwhile, whose result is ready when the window is over.
 *
 * @param count those of an iteration
 * @param reducing a bit for each that may begin a reduction
 * @param depth after how many windows a reduction ends, or 0 if reductions block and products take no time
 */
record Windows(int count, int reducing, int depth) {
    boolean hides() {
        return depth > 0;
    }

    /** {@return from the window in which a reduction begins to that before which it is known} */
    int latency() {
        return Math.max(1, depth);
    }

    boolean reduces(int window) {
        return (reducing >> Math.floorMod(window, count) & 1) != 0;
    }

    /** {@return the nearest window that may reduce, looking forwards for a direction of 1 and backwards for -1} */
    int nearestReducing(int from, int direction) {
        int window = from;
        while (!reduces(window)) {
            window += direction;
        }
        return window;
    }
}
