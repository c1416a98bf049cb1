package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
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

    @Test
    void theVortexIsUpwinded() {
        // The middle of the top row lies at (0, 0.5), where the velocity is (0.5, 0).
        assertThat(dense(Generators.vortex2d(3))[7]).containsExactly(0, 0, 0, 0, -1, 0, -16, 19, -1);
        assertThat(dense(Generators.vortex2d(3))[5]).containsExactly(0, 0, -1, 0, -1, 19, 0, 0, -16);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "2, 1, 3", "5, 4, 3"})
    void theBeamHasTheEnergyOfAUniformStrainAndNoForceFromARotation(int nx, int ny, int nz) {
        SparseMatrix a = Generators.elasticity3d(nx, ny, nz);
        double[][] at = Generators.elasticity3dCoordinates(nx, ny, nz);
        assertThat(a.rows()).isEqualTo(3 * nx * (ny + 1) * (nz + 1));
        assertThat(dense(a.transpose())).isEqualTo(dense(a));
        double[] stiffness = {0.7 / (1.3 * 0.4), 1 / 2.6, 1 / 2.6};
        for (int axis = 0; axis < 3; axis++) {
            double[] strain = new double[a.rows()];
            double[] rotation = new double[a.rows()];
            for (int node = 0; node < at[0].length; node++) {
                strain[3 * node + axis] = at[0][node];
                rotation[3 * node + axis] = -at[(axis + 1) % 3][node];
                rotation[3 * node + (axis + 1) % 3] = at[axis][node];
            }
            double[] stress = a.multiply(strain);
            double[] force = a.multiply(rotation);
            assertThat(IntStream.range(0, a.rows())
                            .mapToDouble(row -> strain[row] * stress[row])
                            .sum())
                    .isCloseTo(stiffness[axis] * nx * ny * nz, within(1e-11));
            assertThat(IntStream.range(0, a.rows()).filter(row -> at[0][row / 3] > 1 && Math.abs(force[row]) > 1e-13))
                    .isEmpty();
        }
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
