package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

class SymmetriserTest {
    /** In random order a rank's rows fall into many pieces, and the two copies are never joined. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 40})
    void theFactorsOfAllPiecesAgree(int ranks) {
        SparseMatrix a = HardCases.rowsScaled(HardCases.copies(Meshes.triangles(9), 2), row -> 1 + row * row % 97);
        double[] factors = factors(a, ranks).stream()
                .flatMapToDouble(own -> Arrays.stream(own.orElseThrow()))
                .toArray();
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                int column = a.column(entry);
                assertThat(factors[row] * a.value(entry))
                        .isCloseTo(factors[column] * a.get(column, row), withinPercentage(1e-9));
            }
        }
    }

    @Test
    void factorsThatGrowFromRankToRankAreGivenUp() {
        SparseMatrix a =
                Meshes.changed(Generators.poisson2d(60, 1), (row, column, value) -> (column < row ? 3 : 1) * value);
        assertThat(factors(a, 10)).allMatch(Optional::isEmpty);
    }

    private static List<Optional<double[]>> factors(SparseMatrix a, int ranks) {
        Decomposition shares = new Decomposition(InputMatrix.whole(a), ranks, Partitioning.ROWS);
        try (RankThreads threads = new RankThreads(ranks, 2, 1)) {
            return threads.prepare(rank -> {
                InputMatrix rows = shares.rowsOf(rank.id());
                return Optional.ofNullable(
                        Symmetriser.of(rank, DistributedMatrix.of(rows.localRows(), rows.halo()), rows.diagonal()));
            });
        }
    }
}
