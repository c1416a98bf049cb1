package org.pipekrylov.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say which systems {@code solve} is to solve. */
final class SystemOptions {
    static final String PROBLEM = "A matrix file, a downloaded catalogue name, or a generator on N points a side:"
            + " ptp1:N, ptp2:N, poisson2d:N, poisson3d:N, convdiff3d:N, vortex2d:N, or elasticity3d:N, which counts cubes."
            + " Sides may differ: ptp1:200x100.";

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
}
