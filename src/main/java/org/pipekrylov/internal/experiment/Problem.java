package org.pipekrylov.internal.experiment;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.engine.Requirements;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A system to solve.
 *
 * @param guess the first guess, or null for zero
 */
@SuppressWarnings("ArrayRecordComponent")
public record Problem(String name, SparseMatrix matrix, double[] b, double @Nullable [] guess) {
    /** {@return the system whose solution has every entry 1/sqrt(n), as in the paper's tables} */
    public static Problem withKnownSolution(String name, SparseMatrix matrix) {
        return withSolution(name, matrix, 1 / Math.sqrt(matrix.rows()));
    }

    public static Problem withSolution(String name, SparseMatrix matrix, double entry) {
        Requirements.checkSquare(name, matrix);
        double[] solution = new double[matrix.rows()];
        Arrays.fill(solution, entry);
        return new Problem(name, matrix, matrix.multiply(solution), null);
    }

    public double rightHandNorm() {
        return Math.sqrt(Arrays.stream(b).map(value -> value * value).sum());
    }
}
