package org.pipekrylov.internal.solver.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.ProcessesInOneJvm;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

class DefaultPartitionTest {
    private static final SparseMatrix MESH = Meshes.triangles(50);
    private static final SparseMatrix CUBE = Generators.poisson3d(48);

    private static Partitioning chosen(SparseMatrix a, Preconditioner preconditioner, int ranks) {
        return chosen(a, Settings.of(Method.CG, preconditioner, ranks));
    }

    private static Partitioning chosen(SparseMatrix a, Settings settings) {
        return settings.completedFor(InputMatrix.whole(a)).ranks().partitioning();
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void aMeshInRandomOrderIsOrderedWithAnyPreconditioner(Preconditioner preconditioner) {
        assertThat(chosen(MESH, preconditioner, 2)).isEqualTo(Partitioning.BAND);
        assertThat(chosen(MESH, preconditioner, 17)).isEqualTo(Partitioning.GRAPH);
    }

    @Test
    void soIsASolidWhoseNodesAre() {
        assertThat(chosen(Meshes.shuffled(Generators.elasticity3d(16, 6, 6), 3), Preconditioner.ILU0, 4))
                .isEqualTo(Partitioning.BAND);
    }

    @Test
    void aProgramGetsItUnlessItNamesAPartition() {
        double[] b = Systems.vector(1, MESH.rows());
        assertThat(Systems.solved(ilu0(), MESH, b).solution())
                .isEqualTo(Systems.solved(ilu0().partition(Partitioning.BAND), MESH, b)
                        .solution())
                .isNotEqualTo(Systems.solved(ilu0().partition(Partitioning.ROWS), MESH, b)
                        .solution());
    }

    private static Solver.Builder ilu0() {
        return Solver.builder(MESH).preconditioner(Preconditioner.ILU0).ranks(3);
    }

    @Test
    void oneRankOrdersOnlyALargeMatrixAndNotForItsFactors() {
        SparseMatrix large = Meshes.shuffled(CUBE, 1);
        assertThat(chosen(large, Preconditioner.JACOBI, 1)).isEqualTo(Partitioning.BAND);
        assertThat(chosen(large, Preconditioner.ILU0, 1)).isEqualTo(Partitioning.ROWS);
        assertThat(chosen(MESH, Preconditioner.JACOBI, 1)).isEqualTo(Partitioning.ROWS);
    }

    @Test
    void anOperatorOfTheUsersOwnKeepsItsRows() {
        assertThat(chosen(MESH, Settings.of(Method.CG, Preconditioner.JACOBI, 4).withOwnOperator(Meshes.laplacian(50))))
                .isEqualTo(Partitioning.ROWS);
    }

    @Test
    void anOrderByColourIsLeftForAllButAuto() {
        SparseMatrix grid = Generators.poisson2d(101);
        SparseMatrix redBlack = Meshes.renumbered(grid, row -> row / 2 + row % 2 * (grid.rows() + 1) / 2);
        assertThat(chosen(redBlack, Preconditioner.ILU0, 4)).isEqualTo(Partitioning.ROWS);
        assertThat(chosen(redBlack, Preconditioner.AUTO, 4)).isEqualTo(Partitioning.BAND);
    }

    @ParameterizedTest
    @CsvSource({"ILU0, 2, 0", "ILU0, 17, -1e-14", "SCHWARZ, 2, -1e-14", "SCHWARZ, 17, 0"})
    void aConstraintStaysLastForFactorsThatCannotPivot(Preconditioner preconditioner, int ranks, double diagonal) {
        int last = MESH.rows();
        Meshes entries = new Meshes();
        for (int row = 0; row < last; row++) {
            for (int entry = MESH.rowStart(row); entry < MESH.rowStart(row + 1); entry++) {
                entries.add(row, MESH.column(entry), MESH.value(entry));
            }
        }
        entries.add(last - 1, last, 1);
        entries.add(last, last - 1, 1);
        entries.add(last, last, diagonal);
        SparseMatrix a = entries.matrix(last + 1);

        Solver.Builder solver = Solver.builder(a).preconditioner(preconditioner).ranks(ranks);
        assertThat(Systems.solved(solver, a, Systems.vector(1, a.rows())).converged())
                .isTrue();
        assertThat(chosen(a, preconditioner, ranks)).isEqualTo(Partitioning.ROWS);
        assertThat(chosen(a, Preconditioner.ILUT, ranks)).isNotEqualTo(Partitioning.ROWS);
    }

    @ParameterizedTest
    @CsvSource({"2, BAND", "3, ROWS"})
    void onlyTwoProcessesGatherALargeMatrixUnasked(int count, Partitioning expected) throws Exception {
        int size = 60_000;
        int width = 35;
        // Each row is joined to those near it on a ring, on which the rows lie in random order.
        int[] rowAt = new Random(1).ints(0, size).distinct().limit(size).toArray();
        int[] place = new int[size];
        IntStream.range(0, size).forEach(k -> place[rowAt[k]] = k);
        assertThat(ProcessesInOneJvm.run(count, processes -> {
                    int rows = size / count;
                    int[] starts = IntStream.rangeClosed(0, rows)
                            .map(row -> row * width)
                            .toArray();
                    int[] columns = IntStream.range(0, rows * width)
                            .map(k -> rowAt[(place[processes.id() * rows + k / width] + k % width) % size])
                            .toArray();
                    SparseMatrix own = SparseMatrix.fromCsr(rows, size, starts, columns, new double[columns.length]);
                    return DefaultPartition.of(InputMatrix.of(processes, own), count, Jacobi.KIND);
                }))
                .containsOnly(expected);
    }

    @Test
    void entriesAtRandomPlacesAreLeftThere() {
        int size = 20_000;
        Random random = new Random(1);
        Meshes entries = new Meshes();
        for (int entry = 0; entry < 6 * size; entry++) {
            entries.add(entry / 6, entry % 6 == 0 ? entry / 6 : random.nextInt(size), 1);
        }
        assertThat(chosen(entries.matrix(size), Preconditioner.JACOBI, 32)).isEqualTo(Partitioning.ROWS);
    }

    @ParameterizedTest
    @CsvSource({"AMG, 16, ROWS", "AMG, 20, ROWS", "AMG, 64, AUTO", "AUTO, 64, AUTO", "ILU0, 64, GRID"})
    void slabsGiveWayWhereTheirHaloOutweighsThem(Preconditioner preconditioner, int ranks, Partitioning expected) {
        assertThat(chosen(CUBE, preconditioner, ranks)).isEqualTo(expected);
    }
}
