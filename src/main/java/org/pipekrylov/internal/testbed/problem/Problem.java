package org.pipekrylov.internal.testbed.problem;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A system to solve, as far as this process holds it.
 *
 * @param guess the first guess, or null for zero
 */
@SuppressWarnings("ArrayRecordComponent")
public record Problem(String name, InputMatrix matrix, double[] b, double @Nullable [] guess) {
    /** {@return the system whose solution has every entry 1/sqrt(n), as in the paper's tables} */
    public static Problem withKnownSolution(String name, InputMatrix input) {
        return withSolution(name, input, 1 / Math.sqrt(input.size()));
    }

    public static Problem withKnownSolution(String name, SparseMatrix matrix) {
        return withKnownSolution(name, InputMatrix.whole(matrix));
    }

    public static Problem withSolution(String name, InputMatrix input, double entry) {
        SparseMatrix rows = input.stored();
        SystemChecks.checkSquare(name, input.size(), rows.columns());
        double[] b = new double[rows.rows()];
        for (int row = 0; row < b.length; row++) {
            for (int k = rows.rowStart(row); k < rows.rowStart(row + 1); k++) {
                b[row] += rows.value(k) * entry;
            }
        }
        return new Problem(name, input, b, null);
    }

    public Processes processes() {
        return matrix.processes();
    }

    /** {@return the norm of this process's rows of b} */
    public double rightHandNorm() {
        return Math.sqrt(Arrays.stream(b).map(value -> value * value).sum());
    }
}
