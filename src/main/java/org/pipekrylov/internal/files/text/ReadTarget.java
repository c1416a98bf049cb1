package org.pipekrylov.internal.files.text;

/** What to take from a file, which may hold both a matrix and right-hand sides. */
public enum ReadTarget {
    /** The matrix. */
    MATRIX,
    /** A vector, returned as one column. A table of several rows and columns is refused. */
    VECTOR,
    /** The first column of a file that is known to hold right-hand sides. */
    FIRST_COLUMN,
    /** Every vector, each as a column. A single row is one vector. */
    VECTORS,
    /** The same, but of a PETSc or Boeing system the first guesses, which follow its right-hand sides. */
    GUESSES,
    /** Every vector, of which each is an axis. */
    COORDINATES,
    /** Every column of a file that is known to hold right-hand sides. */
    ALL_COLUMNS;

    public boolean several() {
        return this != MATRIX && this != VECTOR && this != FIRST_COLUMN;
    }

    public boolean takesRowAsVector() {
        return this != MATRIX && this != FIRST_COLUMN && this != ALL_COLUMNS;
    }

    /** The same wish, of a file that is known to hold right-hand sides. */
    public ReadTarget ofRightSides() {
        return several() ? ALL_COLUMNS : FIRST_COLUMN;
    }
}
