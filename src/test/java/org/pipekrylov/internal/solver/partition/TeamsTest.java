package org.pipekrylov.internal.solver.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** A partition does not depend on how many workers make it. */
class TeamsTest {
    /** Large enough to be clustered, and to have levels that a team shares. */
    private static final SparseMatrix CUBE = Meshes.shuffled(Generators.poisson3d(40), 1);

    @ParameterizedTest
    @CsvSource({"GRAPH, 27", "BAND, 5"})
    void aShuffledCube(Partitioning kind, int ranks) {
        Partition partition = sameOnAnyTeam(CUBE, ranks, kind);
        InputMatrix ordered = InputMatrix.whole(Generators.poisson3d(40));
        Partition byHand =
                Partitioner.of(ordered, ranks, kind == Partitioning.GRAPH ? Partitioning.GRID : Partitioning.ROWS);
        assertThat((double) HaloPlan.totalGhosts(CUBE, partition, Workers.CALLER))
                .isLessThan(1.25 * HaloPlan.totalGhosts(ordered.stored(), byHand, Workers.CALLER));
        assertThat(IntStream.range(0, ranks)
                        .mapToDouble(rank -> IntStream.range(partition.first(rank), partition.end(rank))
                                .mapToLong(index -> Partition.work(CUBE, partition.rowAt(index)))
                                .sum())
                        .max()
                        .orElseThrow())
                .isLessThan((kind == Partitioning.GRAPH ? 1.035 : 1.001) * Partition.work(CUBE) / ranks);
    }

    @Test
    void anUnsymmetricPattern() {
        sameOnAnyTeam(
                Meshes.changed(CUBE, (row, column, value) -> (row + 2 * column) % 5 == 1 ? 0 : value),
                12,
                Partitioning.GRAPH);
    }

    @ParameterizedTest
    @CsvSource({"GRAPH, true", "BAND, true", "AUTO, true", "GRID, false"})
    void aSolidKeepsItsNodesWhole(Partitioning kind, boolean shuffle) {
        SparseMatrix solid = Generators.elasticity3d(12, 5, 5);
        Partition partition = sameOnAnyTeam(shuffle ? Meshes.shuffled(solid, 3) : solid, 6, kind);
        assertThat(IntStream.range(0, 6).map(partition::first)).allMatch(first -> first % 3 == 0);
        assertThat(IntStream.range(0, solid.rows()))
                .allMatch(index -> partition.rowAt(index) == partition.rowAt(index - index % 3) + index % 3);
    }

    @ParameterizedTest
    @CsvSource({"GRAPH", "BAND", "GRID"})
    void fewerRowsThanWorkers(Partitioning kind) {
        sameOnAnyTeam(Generators.poisson2d(2), 3, kind);
    }

    private static Partition sameOnAnyTeam(SparseMatrix matrix, int ranks, Partitioning kind) {
        Partition alone = Partitioner.of(InputMatrix.whole(matrix), ranks, kind, Workers.CALLER);
        int[] indices = alone.globalIndices(Workers.CALLER);
        assertThat(IntStream.range(0, indices.length).allMatch(row -> alone.rowAt(indices[row]) == row))
                .isTrue();
        for (int count : new int[] {2, 7}) {
            try (Workers workers = Workers.of(count)) {
                Partition together = Partitioner.of(InputMatrix.whole(matrix), ranks, kind, workers);
                assertThat(together.globalIndices(workers)).isEqualTo(indices);
                assertThat(IntStream.rangeClosed(0, ranks)).allMatch(rank -> together.first(rank) == alone.first(rank));
            }
        }
        return alone;
    }
}
