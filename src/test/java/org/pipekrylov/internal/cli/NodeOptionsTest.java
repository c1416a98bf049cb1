package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;

class NodeOptionsTest {
    private static final String AMG = " --method cg --pc amg --ranks 2 --kernels scalar --json";

    @TempDir
    Path folder;

    private static double iterations(Command command) throws IOException {
        return Command.number(command.succeeded().json(), "iterations");
    }

    @Test
    void theGeneratorBringsTheCoordinatesThatAFileMustBeGiven() throws IOException {
        Path beam = folder.resolve("beam.mtx");
        Path places = folder.resolve("xyz.mtx");
        Command.run("matrices convert elasticity3d:16x4x4", beam).succeeded();
        MatrixFiles.writeVectors(places, Generators.elasticity3dCoordinates(16, 4, 4));
        assertThat(iterations(Command.run("solve" + AMG, beam, "--coordinates", places)))
                .isEqualTo(iterations(Command.run("solve elasticity3d:16x4x4" + AMG)))
                .isLessThan(iterations(Command.run("solve" + AMG, beam)));
        assertThat(Command.run("solve --pc jacobi --ranks 1 --kernels scalar", beam, "--coordinates", places)
                        .succeeded()
                        .err())
                .contains("no effect");
        Command overwriting = Command.run("solve" + AMG, beam, "--coordinates", places, "--out", places);
        assertThat(overwriting.exit()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "solve, --coordinates, 400 nodes",
        "sweep, --near-null-space, 1200 x 1200",
        "scale, --coordinates, 1200 rows"
    })
    void aFileOfTheWrongLengthIsToldWithBothLengths(String command, String flag, String wanted) throws IOException {
        Path file = folder.resolve("short.mtx");
        MatrixFiles.writeVectors(file, new double[3][399]);
        Command refused = Command.run(
                command + " elasticity3d:16x4x4 --pc amg " + flag, file, "--report", folder.resolve("r.html"));
        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("short.mtx", "length 399", wanted);
    }
}
