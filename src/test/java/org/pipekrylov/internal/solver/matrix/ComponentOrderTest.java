package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solids;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;

class ComponentOrderTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void itFindsTheComponentsOfASolid(int dimensions) {
        int[] cells = dimensions == 2 ? new int[] {30, 12} : new int[] {12, 6, 6};
        SparseMatrix nodes =
                Solids.box(Solids.Support.CLAMPED, x -> 1, 0.3, cells).matrix();
        assertThat(ComponentOrder.of(nodes)).isOne();
        assertThat(ComponentOrder.of(Meshes.renumbered(
                        nodes, row -> row % dimensions * (nodes.rows() / dimensions) + row / dimensions)))
                .isEqualTo(dimensions);
    }

    /** Any stencil repeats itself in every stretch of rows, and a well ties all those stretches together. */
    @Test
    void aGridHasNone() {
        for (int side = 8; side < 30; side++) {
            assertThat(List.of(
                            Generators.poisson3d(side),
                            HardCases.anisotropic(side, 1, 2, true),
                            HardCases.withWell(Generators.poisson2d(side), 1, true),
                            Meshes.quadratic(side)))
                    .allMatch(a -> ComponentOrder.of(a) == 1);
        }
    }
}
