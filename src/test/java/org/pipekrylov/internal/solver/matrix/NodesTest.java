package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solids;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

class NodesTest {
    private static Nodes of(SparseMatrix a) {
        return InputMatrix.whole(a).nodes();
    }

    @Test
    void solidsHaveNodesEvenWhereZerosAreDropped() {
        for (SparseMatrix a : List.of(
                Generators.elasticity3d(12, 5, 4),
                Generators.elasticity3d(40, 1, 1),
                Solids.box(Solids.Support.CLAMPED, x -> 1, 0.3, 6, 4, 4).matrix())) {
            assertThat(of(a).size()).isEqualTo(3);
            assertThat(of(a).uniform()).isTrue();
        }
        assertThat(of(Solids.box(Solids.Support.NONE, x -> 1, 0.3, 20, 10).matrix())
                        .size())
                .isEqualTo(2);
    }

    @Test
    void fixedUnknownsMakeSomeNodesSmaller() {
        Solids.Solid solid = Solids.box(Solids.Support.ROLLERS, x -> 1, 0.3, 9, 8, 8);
        Nodes nodes = of(solid.matrix());
        assertThat(nodes.size()).isEqualTo(3);
        assertThat(nodes.uniform()).isFalse();
        assertThat(IntStream.range(0, nodes.count())
                        .filter(node -> nodes.start(node + 1) - nodes.start(node) == 3)
                        .count())
                .isCloseTo(9 * 8 * 8, within(10L));
    }

    @Test
    void scalarProblemsHaveNone() {
        for (SparseMatrix a : List.of(
                Generators.poisson2d(30),
                Generators.poisson2d(3, 200),
                Generators.poisson3d(12),
                HardCases.anisotropic(30, 1, 1, true),
                Meshes.triangles(30),
                HardCases.scaleFree(900, 0))) {
            assertThat(of(a).size()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource(Partitioning.class)
    void everyPartitionKeepsANodesRowsTogetherAndInOrder(Partitioning kind) {
        SparseMatrix a = Generators.elasticity3d(7, 4, 3);
        Partition partition = Partitioner.of(a, 11, kind);
        assertThat(IntStream.rangeClosed(0, 11).map(partition::first)).allMatch(first -> first % 3 == 0);
        assertThat(IntStream.range(0, a.rows()))
                .allMatch(index -> partition.rowAt(index) == partition.rowAt(index - index % 3) / 3 * 3 + index % 3);
        assertThat(IntStream.range(0, a.rows()).map(partition::rowAt).distinct())
                .hasSize(a.rows());
    }
}
