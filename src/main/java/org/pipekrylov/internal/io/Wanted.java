package org.pipekrylov.internal.io;

/** What to take from a file, which may hold both a matrix and right-hand sides. */
public enum Wanted {
    /** The matrix. */
    MATRIX,
    /** A vector, returned as one column. A table of several rows and columns is refused. */
    VECTOR,
    /** The first column of a file that is known to hold right-hand sides. */
    FIRST_COLUMN
}
