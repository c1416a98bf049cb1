package org.pipekrylov.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.problem.DiscretisationFiles;
import org.pipekrylov.value.Preconditioner;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which systems {@code solve} is to solve. */
final class SystemOptions {
    static final String PROBLEM =
            "A matrix file, - for standard input, a downloaded catalogue name, or a generator with its"
                    + " size, as in ptp1:200 or ptp1:200x100. The generators are ptp1,"
                    + " ptp2, poisson2d, poisson3d, convdiff3d,"
                    + " vortex2d and elasticity3d.";

    @Parameters(paramLabel = "PROBLEM", description = PROBLEM)
    String name = "";

    @Option(
            names = "--rhs",
            paramLabel = "FILE",
            description =
                    "The right-hand side, or one in each column of an array. Default: the one that follows a PETSc"
                            + " matrix in its file, or else A times a vector whose entries are all 1/sqrt(n).")
    @Nullable
    Path rightHandSide;

    @Option(
            names = "--x0",
            paramLabel = "FILE",
            description = "The first guess, or one for each right-hand side. Default: zero.")
    @Nullable
    Path firstGuess;

    /** The option that says what a file does not, which every command that reads a matrix takes. */
    static final class Reading {
        @Option(
                names = "--petsc-real",
                description =
                        "The values of PETSc files are real, even if they look like single-precision complex ones.")
        private boolean real;

        ReadOptions options(Console console) {
            return new ReadOptions(real, console::notice);
        }
    }

    /** The options that say what a matrix's unknowns are, which {@code sweep} and {@code scale} take too. */
    static final class Unknowns {
        @Option(
                names = "--block-size",
                paramLabel = "N",
                description =
                        "The consecutive rows of each node, which partitions keep together and multigrid aggregates"
                                + " together. Default: found from the matrix.")
        private @Nullable Integer blockSize;

        @Option(
                names = "--coordinates",
                paramLabel = "FILE",
                description = "An array with a row for each node and a column for each axis, from which multigrid makes"
                        + " the rigid-body modes of an elastic solid.")
        private @Nullable Path coordinates;

        @Option(
                names = "--near-null-space",
                paramLabel = "FILE",
                description = "An array whose columns the matrix takes nearly to zero, for multigrid to keep on every"
                        + " level.")
        private @Nullable Path nearNullSpace;

        DiscretisationFiles given() {
            return new DiscretisationFiles(blockSize, coordinates, nearNullSpace);
        }

        Stream<String> inputs() {
            return given().files().map(Path::toString);
        }

        /** Gives a notice if a file is of no use to any of some solvers. */
        void noteUnused(List<Settings> solvers, Console console) {
            if (solvers.stream()
                    .noneMatch(each -> each.preconditioner().automatic()
                            || each.preconditioner().builtIn() == Preconditioner.AMG)) {
                given().files().forEach(file -> console.notice(file + " has no effect without --pc amg or --pc auto."));
            }
        }
    }
}
