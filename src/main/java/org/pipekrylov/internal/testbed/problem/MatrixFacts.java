package org.pipekrylov.internal.testbed.problem;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * What decides how a matrix can be solved, and at what cost in communication.
 *
 * @param symmetry "symmetric", "skew-symmetric", "symmetric pattern", "unsymmetric" or "not square"
 * @param zeroDiagonals rows whose diagonal entry is zero or not stored
 * @param blocks each rank's, or none if the matrix is not square
 */
public record MatrixFacts(
        int rows,
        int columns,
        int entries,
        int nonzeros,
        String symmetry,
        int zeroDiagonals,
        Partitioning partition,
        List<RankRows> blocks) {
    /**
     * One rank's block.
     *
     * @param halo how many entries of other ranks it needs for a product
     * @param neighbours from how many ranks
     */
    public record RankRows(int rows, int entries, long work, int halo, int neighbours) {}

    /** What some rows hold, and which symmetries they leave possible. */
    private static final class Tally {
        int nonzeros;
        int zeroDiagonals;
        boolean symmetric = true;
        boolean skew = true;
        boolean mirroredPattern = true;

        void addRow(SparseMatrix matrix, int row) {
            zeroDiagonals += row < matrix.columns() && matrix.get(row, row) == 0 ? 1 : 0;
            boolean square = matrix.rows() == matrix.columns();
            for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
                double value = matrix.value(entry);
                nonzeros += value != 0 ? 1 : 0;
                if (value != 0 && square && mirroredPattern) {
                    double mirror = matrix.get(matrix.column(entry), row);
                    symmetric &= mirror == value;
                    skew &= mirror == -value;
                    mirroredPattern = mirror != 0;
                }
            }
        }

        void add(Tally other) {
            nonzeros += other.nonzeros;
            zeroDiagonals += other.zeroDiagonals;
            symmetric &= other.symmetric;
            skew &= other.skew;
            mirroredPattern &= other.mirroredPattern;
        }

        String symmetry() {
            if (symmetric) {
                return "symmetric";
            }
            return skew ? "skew-symmetric" : mirroredPattern ? "symmetric pattern" : "unsymmetric";
        }
    }

    /** Takes a rank count, or null for that of a solve. */
    public static MatrixFacts of(SparseMatrix matrix, @Nullable Integer given, Partitioning wanted) {
        try (Workers workers = Workers.forEntries(matrix.entries())) {
            return of(
                    matrix, given != null ? given : RankSettings.countFor(InputMatrix.whole(matrix)), wanted, workers);
        }
    }

    static MatrixFacts of(SparseMatrix matrix, int ranks, Partitioning wanted, Workers workers) {
        boolean square = matrix.rows() == matrix.columns();
        Tally all = tally(matrix, workers);
        Partition partition = square ? Partitioner.of(InputMatrix.whole(matrix), ranks, wanted, workers) : null;
        return new MatrixFacts(
                matrix.rows(),
                matrix.columns(),
                matrix.entries(),
                all.nonzeros,
                square ? all.symmetry() : "not square",
                all.zeroDiagonals,
                partition == null ? wanted : partition.kind(),
                partition == null ? List.of() : blocks(matrix, partition, workers));
    }

    private static Tally tally(SparseMatrix matrix, Workers workers) {
        Partition shares = Partition.balanced(matrix, workers.count());
        Tally[] parts = new Tally[workers.count()];
        workers.each(worker -> {
            Tally part = new Tally();
            for (int row = shares.first(worker); row < shares.end(worker); row++) {
                part.addRow(matrix, row);
            }
            parts[worker] = part;
        });
        Tally all = new Tally();
        Arrays.stream(parts).forEach(all::add);
        return all;
    }

    private static List<RankRows> blocks(SparseMatrix matrix, Partition partition, Workers workers) {
        List<HaloPlan> halos = HaloPlan.ofAllRanks(matrix, partition, workers);
        RankRows[] shares = new RankRows[partition.ranks()];
        workers.pieces(shares.length, rank -> {
            int entries = 0;
            long work = 0;
            for (int place = partition.first(rank); place < partition.end(rank); place++) {
                int row = partition.rowAt(place);
                entries += matrix.rowStart(row + 1) - matrix.rowStart(row);
                work += Partition.work(matrix, row);
            }
            HaloPlan halo = halos.get(rank);
            shares[rank] = new RankRows(partition.rows(rank), entries, work, halo.ghostCount(), (int)
                    halo.messages().count());
        });
        return List.of(shares);
    }
}
