package org.pipekrylov.internal.testbed.experiment;

import java.util.Optional;
import java.util.OptionalLong;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Grid;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.value.Partitioning;

/** Finds out whether consecutive rows have made a much larger halo than another partition would. */
public record HaloAdvice(long entries, Partitioning better, OptionalLong betterEntries) {
    /** A halo below this share of the rows costs too little to be worth the time of a look. */
    private static final double LARGE = 0.2;

    private static final int LEAST_ROWS = 1000;

    /** The graph of a matrix with more entries is not cut only for the sake of advice. */
    private static final int MOST_TRIED = 500_000;

    public static Optional<HaloAdvice> of(InputMatrix input, MeasuredSolver solver) {
        long entries = solver.statistics().haloEntries();
        if (solver.settings().ranks().partitioning() != Partitioning.ROWS
                || input.size() < LEAST_ROWS
                || entries < LARGE * input.size()) {
            return Optional.empty();
        }
        try (Workers workers = input.workers()) {
            return of(input, solver.settings().rankCount(), entries, workers);
        }
    }

    private static Optional<HaloAdvice> of(InputMatrix input, int ranks, long entries, Workers workers) {
        Optional<Grid> found = Grid.of(input, workers);
        boolean grid = found.isPresent();
        if (!input.isWhole() || (input.totalEntries() > MOST_TRIED && !grid)) {
            return Optional.of(
                    new HaloAdvice(entries, grid ? Partitioning.GRID : Partitioning.GRAPH, OptionalLong.empty()));
        }
        Partition other =
                grid ? found.get().boxes(ranks, workers) : Partitioner.of(input, ranks, Partitioning.AUTO, workers);
        long fewer = HaloPlan.totalGhosts(input.stored(), other, workers);
        return 2 * fewer <= entries
                ? Optional.of(new HaloAdvice(entries, other.kind(), OptionalLong.of(fewer)))
                : Optional.empty();
    }
}
