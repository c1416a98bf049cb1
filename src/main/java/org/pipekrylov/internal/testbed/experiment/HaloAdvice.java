package org.pipekrylov.internal.testbed.experiment;

import java.util.Optional;
import java.util.OptionalLong;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Grid;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** Finds out whether consecutive rows have made a much larger halo than another partition would. */
public record HaloAdvice(long entries, Partitioning better, OptionalLong betterEntries) {
    /** A halo below this share of the rows costs too little to be worth the time of a look. */
    private static final double LARGE = 0.2;

    private static final int LEAST_ROWS = 1000;

    /** The graph of a matrix with more entries is not cut only for the sake of advice. */
    private static final int MOST_TRIED = 500_000;

    public static Optional<HaloAdvice> of(InputMatrix share, MeasuredSolver subject) {
        SparseMatrix matrix = share.stored();
        long entries = subject.prepared().haloEntries();
        if (subject.setup().ranks().partitioning() != Partitioning.ROWS
                || share.size() < LEAST_ROWS
                || entries < LARGE * share.size()) {
            return Optional.empty();
        }
        boolean grid = Grid.of(share).isPresent();
        if (!share.isWhole() || (share.totalEntries() > MOST_TRIED && !grid)) {
            return Optional.of(
                    new HaloAdvice(entries, grid ? Partitioning.GRID : Partitioning.GRAPH, OptionalLong.empty()));
        }
        Partition other = Partitioner.of(matrix, subject.setup().rankCount(), Partitioning.AUTO);
        long fewer = HaloPlan.totalGhosts(matrix, other);
        return 2 * fewer <= entries
                ? Optional.of(new HaloAdvice(entries, other.kind(), OptionalLong.of(fewer)))
                : Optional.empty();
    }
}
