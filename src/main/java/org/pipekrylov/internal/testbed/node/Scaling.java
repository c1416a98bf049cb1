package org.pipekrylov.internal.testbed.node;

import java.util.List;
import org.pipekrylov.internal.testbed.problem.GeneratedMatrix;

/**
 * How a problem's size goes with the rank count. Each is Poisson's equation on a strip of fixed width, cut across, so a
 * rank's halo is the same at every count.
 */
public enum Scaling {
    /** A fixed problem, of which each core has so little that messages matter. */
    STRONG_SMALL("strong scaling of a small problem", 128),
    /** A fixed problem that no cache holds. */
    STRONG_LARGE("strong scaling of a large problem", 1024),
    /** A fixed share for each rank. */
    WEAK("weak scaling", 1024);

    private final String words;
    private final int width;

    Scaling(String words, int width) {
        this.words = words;
        this.width = width;
    }

    public GeneratedMatrix grid(int rows) {
        return new GeneratedMatrix("poisson2d", List.of(width, rows / width));
    }

    public String words() {
        return words;
    }

    /** {@return at most so many rows, in whole lines of the grid, but at least one line} */
    int wholeLines(long rows) {
        return (int) Math.max(1, rows / width) * width;
    }
}
