package org.pipekrylov.internal.solver.matrix;

/**
 * Tells the rows and columns that join much of a matrix, as a constraint, a well or a ground does. A search of the
 * graph would meet them at every step, and find everything two steps away. So orderings and matchings set them aside.
 */
public final class DenseRows {
    /**
     * The bound of the ordering AMD (Amestoy, Davis and Duff). A shorter row that is passed once for each of its
     * entries costs no more than a hundred steps for each row of the matrix.
     */
    private static final double TIMES_ROOT_OF_SIZE = 10;

    private DenseRows() {}

    /** {@return the most entries of a row or column that is not dense, in a matrix of some size} */
    public static int longestSparse(int size) {
        return (int) (TIMES_ROOT_OF_SIZE * Math.sqrt(size));
    }
}
