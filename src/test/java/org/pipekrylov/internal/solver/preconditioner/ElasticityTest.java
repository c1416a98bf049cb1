package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solids;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** Multigrid on matrices whose rows form nodes. */
class ElasticityTest {
    private static final SparseMatrix BEAM = Generators.elasticity3d(24, 5, 5);
    private static final double[][] PLACES = Generators.elasticity3dCoordinates(24, 5, 5);

    private static Solver.Builder amg(SparseMatrix a) {
        return Solver.builder(a)
                .method(Method.CG)
                .preconditioner(Preconditioner.AMG)
                .ranks(2)
                .scalarKernels();
    }

    private static int iterations(SparseMatrix a, Solver.Builder builder) {
        return Systems.solved(builder, a, a.multiply(Systems.vector(1, a.rows())))
                .iterations();
    }

    private static int beam(int length, int side, int ranks) {
        SparseMatrix a = Generators.elasticity3d(length, side, side);
        try (Solver solver = amg(a).ranks(ranks)
                .coordinates(Generators.elasticity3dCoordinates(length, side, side))
                .tolerance(1e-8)
                .prepare()) {
            Result result = solver.solve(Systems.vector(1, a.rows()));
            assertThat(result.converged()).isTrue();
            return result.iterations();
        }
    }

    @Test
    void iterationsHardlyGrowWithTenTimesTheRows() {
        assertThat(beam(48, 12, 2)).isLessThanOrEqualTo(Math.min(15, beam(20, 5, 2) * 3 / 2));
    }

    @Test
    @Tag("long")
    void iterationsHardlyGrowWithTheRanks() {
        assertThat(beam(40, 10, 256)).isLessThanOrEqualTo(beam(40, 10, 1) * 3 / 2);
    }

    @ParameterizedTest
    @EnumSource(Partitioning.class)
    void theCoordinatesFollowTheRows(Partitioning partition) {
        assertThat(iterations(BEAM, amg(BEAM).ranks(7).partition(partition).coordinates(PLACES)))
                .isLessThanOrEqualTo(15);
    }

    @Test
    void theUnitAndOriginOfTheCoordinatesDoNotMatter() {
        int plain = iterations(BEAM, amg(BEAM).coordinates(PLACES));
        for (DoubleUnaryOperator move : List.<DoubleUnaryOperator>of(x -> x + 1e9, x -> x * 1e-200, x -> x * 1e200)) {
            double[][] moved = Stream.of(PLACES)
                    .map(axis -> Arrays.stream(axis).map(move).toArray())
                    .toArray(double[][]::new);
            assertThat(iterations(BEAM, amg(BEAM).coordinates(moved))).isEqualTo(plain);
        }
    }

    @Test
    void aUsersVectorsServeAsCoordinatesDoEvenIfSomeAreRedundant() {
        double[][] vectors = new double[8][BEAM.rows()];
        for (int row = 0; row < BEAM.rows(); row++) {
            int axis = row % 3;
            vectors[axis][row] = 1;
            vectors[3 + axis][row] = -PLACES[(axis + 1) % 3][row / 3];
            vectors[3 + (axis + 2) % 3][row] = PLACES[(axis + 2) % 3][row / 3];
            vectors[6][row] = 1;
        }
        int translations = iterations(BEAM, amg(BEAM).nearNullSpace(Arrays.copyOf(vectors, 3)));
        assertThat(iterations(BEAM, amg(BEAM).nearNullSpace(vectors)))
                .isEqualTo(iterations(BEAM, amg(BEAM).coordinates(PLACES)))
                .isLessThan(translations / 2);
    }

    @Test
    void oneVectorUndoesAScalingOfTheUnknowns() {
        double[] scales = Arrays.stream(Systems.vector(2, 3600))
                .map(digits -> Math.pow(10, digits))
                .toArray();
        SparseMatrix a = Meshes.changed(
                Generators.poisson2d(60), (row, column, value) -> value / (scales[row] * scales[column]));
        assertThat(iterations(a, amg(a).nearNullSpace(scales)))
                .isLessThanOrEqualTo(Math.min(12, iterations(a, amg(a)) / 2));
    }

    @Test
    void fromTheMatrixAloneASlenderSolidGetsItsRotations() {
        SparseMatrix a = Solids.box(Solids.Support.CLAMPED, x -> 1, 0.3, 200, 8).matrix();
        double[][] translations = new double[2][a.rows()];
        IntStream.range(0, a.rows()).forEach(row -> translations[row % 2][row] = 1);
        assertThat(iterations(a, amg(a))).isLessThan(iterations(a, amg(a).nearNullSpace(translations)) / 2);
        assertThat(iterations(BEAM, amg(BEAM)))
                .isLessThan(iterations(BEAM, amg(BEAM).blockSize(1)) / 2);
    }

    @ParameterizedTest
    @CsvSource({"CLAMPED, 1000, true, 16", "NONE, 1, true, 14", "ROLLERS, 1, false, 28"})
    void otherSupportsAndMaterials(Solids.Support support, double contrast, boolean placed, int most) {
        Solids.Solid solid = Solids.box(support, x -> (int) (3 * x) == 1 ? contrast : 1, 0.3, 15, 6, 6);
        Solver.Builder builder = amg(solid.matrix()).ranks(3);
        assertThat(iterations(solid.matrix(), placed ? builder.coordinates(solid.coordinates()) : builder))
                .isLessThanOrEqualTo(most);
    }

    @ParameterizedTest
    @EnumSource(names = {"IBICGSTAB", "P_CG"})
    void anUpdateKeepsTheModes(Method method) {
        SparseMatrix stiffer = HardCases.shifted(BEAM, 3, 1e-6);
        try (Solver solver = amg(BEAM).method(method).coordinates(PLACES).prepare()) {
            solver.update(stiffer);
            Result result = solver.solve(Systems.vector(1, BEAM.rows()));
            assertThat(result.converged()).isTrue();
            assertThat(result.iterations()).isLessThanOrEqualTo(14);
        }
    }

    @Test
    void whatDoesNotFitIsRefusedWithBothLengths() {
        assertThatThrownBy(() -> amg(BEAM).coordinates(new double[3][863]).prepare())
                .hasMessageContainingAll("length 863", "2592 rows", "864 nodes");
        assertThatThrownBy(() -> amg(BEAM).coordinates(new double[3][2592]).prepare())
                .hasMessageContainingAll("length 2592", "864 nodes");
        assertThatThrownBy(() -> amg(BEAM).nearNullSpace(new double[864]).prepare())
                .hasMessageContainingAll("length 864", "2592 rows");
        assertThatThrownBy(() -> amg(BEAM).blockSize(5).prepare()).hasMessageContainingAll("block size 5", "2592 rows");
        assertThatThrownBy(() -> amg(BEAM).blockSize(0)).hasMessageContaining("from 1 to 32, not 0");
        assertThatThrownBy(() -> amg(BEAM).coordinates(new double[4][864]))
                .hasMessageContaining("from 1 to 3 axes, not 4");
        assertThatThrownBy(() -> amg(BEAM).coordinates(new double[2], new double[3]))
                .hasMessageContaining("length 2, and another 3");
        assertThatThrownBy(() -> amg(BEAM).nearNullSpace(new double[] {1, Double.NaN}))
                .hasMessageContaining("NaN in row 1");
    }
}
