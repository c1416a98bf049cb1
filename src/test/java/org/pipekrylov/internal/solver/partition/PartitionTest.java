package org.pipekrylov.internal.solver.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

class PartitionTest {
    @ParameterizedTest
    @CsvSource({"6, 5, 4", "7, 3, 1", "2, 2, 2", "9, 1, 1", "4, 4, 9", "1, 1, 1"})
    void aGridIsFoundFromThePatternAlone(int nx, int ny, int nz) {
        assertThat(Grid.of(InputMatrix.whole(Generators.convdiff3d(nx, ny, nz)), Workers.CALLER))
                .contains(new Grid(nx, ny, nz, 1));
    }

    @Test
    void aShuffledGridIsNoneAndAutoTakesItsGraph() {
        SparseMatrix mesh = Meshes.shuffled(Generators.poisson2d(40), 1);
        assertThatThrownBy(() -> Partitioner.of(mesh, 4, Partitioning.GRID))
                .hasMessageContaining("try partition(GRAPH)");
        Partition partition = Partitioner.of(mesh, 16, Partitioning.AUTO);
        assertThat(partition.kind()).isEqualTo(Partitioning.GRAPH);
        assertThat(HaloPlan.totalGhosts(mesh, partition, Workers.CALLER))
                .isLessThan(HaloPlan.totalGhosts(mesh, Partition.balanced(mesh, 16), Workers.CALLER) / 8);
    }

    @Test
    void aCubeOfRanksGetsCubes() {
        SparseMatrix cube = Generators.poisson3d(24);
        Partition partition = Partitioner.of(cube, 216, Partitioning.AUTO);
        assertThat(IntStream.range(0, 216).map(partition::rows)).containsOnly(64);
        assertThat(HaloPlan.totalGhosts(cube, partition, Workers.CALLER)).isEqualTo(3 * 5 * 2 * 24 * 24);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 13, 60, 241})
    void anyRankCountGetsBoxesOfLikeSize(int ranks) {
        Partition partition = new Grid(300, 200, 1, 1).boxes(ranks, Workers.CALLER);
        assertThat(IntStream.range(0, 60_000).map(partition::rowAt).distinct().count())
                .isEqualTo(60_000);
        assertThat(IntStream.range(0, ranks).map(partition::rows).max().orElseThrow())
                .isLessThanOrEqualTo((int) (1.1 * 60_000 / ranks));
    }

    @ParameterizedTest
    @EnumSource(Partitioning.class)
    void vectorsStayInTheUsersOrder(Partitioning partitioning) {
        SparseMatrix a = Generators.convdiff3d(5, 4, 3);
        double[] x = Systems.vector(1, a.rows());
        for (Method method : List.of(Method.P_BICGSTAB, Method.IBICGSTAB)) {
            for (int ranks : new int[] {1, 6, 70}) {
                try (Solver solver = Solver.builder(a)
                        .method(method)
                        .partition(partitioning)
                        .ranks(ranks)
                        .preconditioner(Preconditioner.ILU0)
                        .tolerance(1e-12)
                        .prepare()) {
                    assertThat(solver.solve(a.multiply(x)).solution()).containsExactly(x, within(1e-9));
                    assertThat(solver.solve(a.multiply(x), x).iterations()).isZero();
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Partitioning.class)
    void anErrorNamesTheUsersRow(Partitioning partitioning) {
        SparseMatrix grid = Generators.poisson2d(8);
        int[] rowStart = IntStream.rangeClosed(0, 64).map(grid::rowStart).toArray();
        double[] values = IntStream.range(0, grid.entries())
                .mapToDouble(entry -> entry >= rowStart[21] && entry < rowStart[22] ? 0 : grid.value(entry))
                .toArray();
        SparseMatrix a = SparseMatrix.fromCsr(
                64,
                64,
                rowStart,
                IntStream.range(0, grid.entries()).map(grid::column).toArray(),
                values);
        for (Preconditioner preconditioner : List.of(Preconditioner.JACOBI, Preconditioner.ILU0)) {
            assertThatThrownBy(() -> Solver.builder(a)
                            .partition(partitioning)
                            .ranks(4)
                            .preconditioner(preconditioner)
                            .prepare())
                    .hasMessageContaining("row 21");
        }
    }
}
