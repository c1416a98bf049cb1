package org.pipekrylov.internal.common.stencil;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.common.Workers;

class GridMatrixTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 40})
    void anyTeamMakesTheSameRowsAndCoordinates(int count) {
        try (Workers team = Workers.of(count)) {
            for (int kind = 0; kind < grids().size(); kind++) {
                GridMatrix alone = grids().get(kind);
                int size = alone.sizeOn(1);
                for (int first : new int[] {0, size / 3}) {
                    GridMatrix.Rows expected = alone.rows(first, size - first, Workers.CALLER);
                    GridMatrix.Rows rows = grids().get(kind).rows(first, size - first, team);
                    assertThat(rows.start()).isEqualTo(expected.start());
                    assertThat(rows.column()).isEqualTo(expected.column());
                    assertThat(rows.value()).isEqualTo(expected.value());
                }
                int nodes = size / alone.blockSize();
                assertThat(alone.coordinates(1, nodes, team))
                        .isDeepEqualTo(alone.coordinates(1, nodes, Workers.CALLER));
            }
        }
    }

    private static List<GridMatrix> grids() {
        return List.of(
                Stencil.ptp1(5, 4),
                Stencil.ptp2(1, 9),
                Stencil.poisson2d(9, 1),
                Stencil.poisson3d(1, 1, 1),
                Stencil.convdiff3d(4, 3, 5),
                Stencil.vortex2d(6, 7),
                new Elasticity(4, 2, 3),
                new Elasticity(1, 1, 1));
    }
}
