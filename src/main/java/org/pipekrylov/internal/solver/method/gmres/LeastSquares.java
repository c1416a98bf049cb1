package org.pipekrylov.internal.solver.method.gmres;

import java.util.Arrays;

/** GMRES's small problem: the y that minimises the norm of beta e1 - H y, kept solved by Givens rotations. */
final class LeastSquares {
    /** A new diagonal this small beside its column means that H has lost rank. */
    private static final double NEGLIGIBLE = 1e-15;

    /** The y that was last solved for. */
    final double[] solution;

    private final double[][] triangle;
    private final double[] cosines;
    private final double[] sines;
    private final double[] rotated;
    private int columns;

    LeastSquares(int capacity) {
        triangle = new double[capacity][];
        Arrays.setAll(triangle, column -> new double[column + 1]);
        cosines = new double[capacity];
        sines = new double[capacity];
        rotated = new double[capacity + 1];
        solution = new double[capacity];
    }

    void start(double norm) {
        columns = 0;
        rotated[0] = norm;
    }

    int columns() {
        return columns;
    }

    double residualNorm() {
        return Math.abs(rotated[columns]);
    }

    /** Appends a column of H, down to its subdiagonal, and returns true, unless it is not finite or adds nothing. */
    boolean add(double[] h) {
        int k = columns;
        double[] column = triangle[k];
        double diagonal = h[0];
        double size = Math.abs(h[0]);
        for (int j = 0; j < k; j++) {
            column[j] = cosines[j] * diagonal + sines[j] * h[j + 1];
            diagonal = cosines[j] * h[j + 1] - sines[j] * diagonal;
            size = Math.max(size, Math.abs(h[j + 1]));
        }
        double length = Math.sqrt(diagonal * diagonal + h[k + 1] * h[k + 1]);
        if (!(length > NEGLIGIBLE * size && Double.isFinite(length))) {
            return false;
        }
        cosines[k] = diagonal / length;
        sines[k] = h[k + 1] / length;
        column[k] = length;
        rotated[k + 1] = -sines[k] * rotated[k];
        rotated[k] *= cosines[k];
        columns++;
        return true;
    }

    void solve() {
        for (int row = columns - 1; row >= 0; row--) {
            double sum = rotated[row];
            for (int column = row + 1; column < columns; column++) {
                sum -= triangle[column][row] * solution[column];
            }
            solution[row] = sum / triangle[row][row];
        }
    }
}
