package org.pipekrylov.internal.solver.matrix;

/**
 * Where a rank's vectors keep what: zeros, its own rows from {@link #FIRST}, zeros, the entries of other ranks that its
 * rows need (ghosts), and zeros. The zeros let SpMV load whole slices at the edges.
 *
 * @param rows how many rows the rank owns
 * @param ghosts the room for ghosts
 */
public record VectorLayout(int rows, int ghosts) {
    /** Rows in a slice: a cache line of doubles. */
    public static final int SLICE = 8;

    /**
     * The first index of a {@code double[]} that starts a cache line, when the JVM aligns objects to 64 bytes and
     * their header takes 16. Without that option only speed changes.
     */
    public static final int ALIGNED = 6;

    /** The position of a rank's first row. */
    public static final int FIRST = ALIGNED + SLICE;

    /** A position that is always zero, which padding entries read. */
    static final int ZERO = 0;

    /** The first of {@link #UNUSED_COUNT} positions that nothing needs, which padding rows write. */
    public static final int UNUSED = 1;

    public static final int UNUSED_COUNT = 6;

    /** {@return the position after the last row} */
    public int end() {
        return FIRST + rows;
    }

    public int length() {
        return firstGhost() + ghosts + SLICE;
    }

    public int slices() {
        return (rows + SLICE - 1) / SLICE;
    }

    public int firstGhost() {
        return FIRST + (slices() + 1) * SLICE;
    }

    /** {@return where a vector holds the factor of a nonzero entry} */
    public int position(InputMatrix matrix, int entry) {
        int column = matrix.column(entry);
        return matrix.owns(column)
                ? FIRST + column - matrix.first()
                : firstGhost() + matrix.halo().ghostIndex(column);
    }
}
