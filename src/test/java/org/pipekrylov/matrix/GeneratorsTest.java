package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pipekrylov.matrix.Fixtures.dense;
import static org.pipekrylov.matrix.Fixtures.listing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorsTest {
    @Test
    void stencilsStopAtTheBoundary() {
        double e = -0.999;
        assertThat(dense(Generators.ptp1(2)))
                .isEqualTo(new double[][] {{4, e, e, 0}, {-1, 4, 0, e}, {-1, 0, 4, e}, {0, -1, -1, 4}});
        assertThat(dense(Generators.ptp2(3))[4]).containsExactly(0, -1, 0, -1, 1, -1, 0, -1, 0);
        assertThat(dense(Generators.poisson2d(3))[2]).containsExactly(0, -1, 4, 0, 0, -1, 0, 0, 0);
        assertThat(dense(Generators.poisson3d(2))[5]).containsExactly(0, -1, 0, 0, -1, 6, 0, -1);
        assertThat(dense(Generators.poisson3d(1))).isEqualTo(new double[][] {{6}});
    }

    @Test
    void convectionDiffusionIsADominantMMatrixWithoutRepeats() {
        SparseMatrix matrix = Generators.convdiff3d(12);
        assertThat(matrix.entries()).isEqualTo(7 * 12 * 12 * 12 - 6 * 12 * 12);
        assertThat(IntStream.range(0, matrix.entries())
                        .mapToDouble(matrix::value)
                        .distinct()
                        .count())
                .isEqualTo(matrix.entries());
        assertThat(IntStream.range(0, matrix.entries())
                        .filter(k -> matrix.value(k) > 0)
                        .count())
                .isEqualTo(matrix.rows());
        double[] ones = new double[matrix.rows()];
        Arrays.fill(ones, 1);
        assertThat(Arrays.stream(matrix.multiply(ones)).min().orElseThrow()).isGreaterThan(-1e-13);
    }

    @ParameterizedTest
    @CsvSource({"0, at least 1", "-5, not -5", "700, limit of", "2147483647, use a smaller size"})
    void impossibleSizesAreRefused(int n, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Generators.poisson3d(n))
                .withMessageContaining(message);
    }

    @Test
    void samplesAreWhatTheGeneratorsGive() throws IOException {
        assertThat(sample("ptp1_10")).isEqualTo(listing(Generators.ptp1(10)));
        assertThat(sample("poisson2d_10")).isEqualTo(listing(Generators.poisson2d(10)));
        assertThat(sample("convdiff3d_4")).isEqualTo(listing(Generators.convdiff3d(4)));
        double[] ones = new double[64];
        Arrays.fill(ones, 1);
        assertThat(MatrixFiles.readVector(Path.of("matrices", "convdiff3d_4_b.mtx")))
                .containsExactly(Generators.convdiff3d(4).multiply(ones));
    }

    private static Object sample(String name) throws IOException {
        return listing(MatrixFiles.readMatrix(Path.of("matrices", name + ".mtx")));
    }
}
