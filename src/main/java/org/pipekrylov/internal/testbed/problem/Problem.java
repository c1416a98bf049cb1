package org.pipekrylov.internal.testbed.problem;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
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
        try (Workers team = Workers.forEntries(rows.entries())) {
            return new Problem(name, input, timesConstant(rows, entry, team), null);
        }
    }

    /** {@return the product with a vector whose entries are all the same} */
    static double[] timesConstant(SparseMatrix matrix, double entry, Workers team) {
        double[] product = new double[matrix.rows()];
        Partition shares = Partition.balanced(matrix, team.count());
        team.each(worker -> {
            for (int row = shares.first(worker), end = shares.end(worker); row < end; row++) {
                product[row] = rowTimes(matrix, row, entry);
            }
        });
        return product;
    }

    private static double rowTimes(SparseMatrix matrix, int row, double entry) {
        double sum = 0;
        for (int k = matrix.rowStart(row), end = matrix.rowStart(row + 1); k < end; k++) {
            sum += matrix.value(k) * entry;
        }
        return sum;
    }

    public Processes processes() {
        return matrix.processes();
    }

    /** {@return the norm of this process's rows of b} */
    public double rightHandNorm() {
        return Math.sqrt(Arrays.stream(b).map(value -> value * value).sum());
    }
}
