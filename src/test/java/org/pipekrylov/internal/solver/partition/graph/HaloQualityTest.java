package org.pipekrylov.internal.solver.partition.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** Each case ends with the halo that gpmetis 5.1 gave with its defaults, run as the benchmark Partitions runs it. */
class HaloQualityTest {
    @ParameterizedTest
    @CsvSource({"2, 260", "7, 837", "64, 3498"})
    void shuffledMesh(int parts, long metisHalo) {
        check(Shapes.meshes(1, 120).shuffled(), parts, metisHalo);
    }

    @ParameterizedTest
    @CsvSource({"2, 1152", "64, 10682"})
    void cube(int parts, long metisHalo) {
        check(Generators.poisson3d(24), parts, metisHalo);
    }

    @ParameterizedTest
    @CsvSource({
        "more/epb3.mtx.gz, 64, 7543",
        "paper/bcsstk18.mtx, 3, 775",
        "paper/bcsstk18.mtx, 256, 17590",
        "paper/utm5940.mtx, 2, 238",
        "paper/utm5940.mtx, 256, 11162",
        "paper/add32.mtx, 7, 38",
        "hard/bayer10.mtx.gz, 16, 10474",
        "hard/rajat19.mtx.gz, 16, 463"
    })
    void collection(String file, int parts, long metisHalo) throws IOException {
        check(MatrixFiles.readMatrix(Fixtures.collection().resolve(file)), parts, metisHalo);
    }

    private static void check(SparseMatrix matrix, int parts, long metisHalo) {
        Measured measured = new Measured(matrix, parts);
        assertThat((double) measured.halo()).isLessThanOrEqualTo(1.3 * metisHalo);
        assertThat(measured.balance()).isLessThanOrEqualTo(1.05);
    }
}
