package org.pipekrylov.value;

import java.util.Locale;

/**
 * How the rows are shared out among the ranks. Vectors, and row numbers in messages, are always in the matrix's own
 * order. Later releases may add more.
 */
public enum Partitioning {
    /** Consecutive rows for each rank, in the matrix's own order. */
    ROWS,
    /** A box for each rank, of a matrix whose rows are the points of a grid, numbered along one axis after another. */
    GRID,
    /** Parts of the matrix's graph with small borders, each ordered so that neighbours lie close in memory. */
    GRAPH,
    /** Boxes for a grid; otherwise the graph's parts, unless consecutive rows are nearly as good. */
    AUTO,
    /** Consecutive rows of a breadth-first order. That is quick to find, and suits a mesh on a few ranks. */
    BAND;

    /** {@return the name on the command line, such as {@code graph}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
