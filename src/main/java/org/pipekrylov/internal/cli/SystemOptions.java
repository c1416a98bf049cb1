package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.testbed.problem.DistributedFiles;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.text.Format;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which systems {@code solve} is to solve. */
final class SystemOptions {
    static final String PROBLEM = "A matrix file, a downloaded catalogue name, or a generator on N points a side:"
            + " ptp1:N, ptp2:N, poisson2d:N, poisson3d:N, convdiff3d:N. Sides may differ: ptp1:200x100.";

    @Parameters(paramLabel = "PROBLEM", description = PROBLEM)
    String name = "";

    @Option(
            names = "--rhs",
            paramLabel = "FILE",
            description = "The right-hand side, or one in each column of an array. Default: A times a vector whose"
                    + " entries are all 1/sqrt(n).")
    @Nullable
    Path rightHandSide;

    @Option(
            names = "--x0",
            paramLabel = "FILE",
            description = "The first guess, or one for each right-hand side. Default: zero.")
    @Nullable
    Path firstGuess;

    /** {@return a system for each right-hand side} */
    List<Problem> read(Processes processes) throws IOException {
        InputMatrix matrix = MatrixSource.loadSquare(name, processes);
        double[][] b = rightHandSide == null
                ? new double[][] {Problem.withKnownSolution(name, matrix).b()}
                : vectors("the right-hand side", rightHandSide, matrix);
        double[][] guesses = firstGuess == null ? null : vectors("the first guess", firstGuess, matrix);
        if (guesses != null && guesses.length != 1 && guesses.length != b.length) {
            throw new IllegalArgumentException(firstGuess + " holds " + guesses.length + " first guesses, for "
                    + Format.counted(b.length, "right-hand side"));
        }
        return IntStream.range(0, b.length)
                .mapToObj(column ->
                        new Problem(name, matrix, b[column], guesses == null ? null : guesses[column % guesses.length]))
                .toList();
    }

    private static double[][] vectors(String role, Path file, InputMatrix matrix) throws IOException {
        return DistributedFiles.readVectors(
                matrix, file, (length, count) -> SystemChecks.checkLength(role + " in " + file, length, matrix.size()));
    }
}
