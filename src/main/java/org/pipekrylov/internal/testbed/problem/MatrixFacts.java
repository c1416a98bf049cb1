package org.pipekrylov.internal.testbed.problem;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.SymmetryCheck;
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

    /** Takes a rank count, or null for that of a solve. */
    public static MatrixFacts of(SparseMatrix matrix, @Nullable Integer given, Partitioning wanted) {
        int ranks = given != null ? given : RankSettings.countFor(InputMatrix.whole(matrix));
        boolean square = matrix.rows() == matrix.columns();
        int nonzeros = 0;
        int zeroDiagonals = 0;
        boolean skew = square;
        boolean mirroredPattern = square;
        for (int row = 0; row < matrix.rows(); row++) {
            zeroDiagonals += row < matrix.columns() && matrix.get(row, row) == 0 ? 1 : 0;
            for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
                if (matrix.value(entry) != 0) {
                    nonzeros++;
                    double mirror = square ? matrix.get(matrix.column(entry), row) : 0;
                    skew &= mirror == -matrix.value(entry);
                    mirroredPattern &= mirror != 0;
                }
            }
        }
        String symmetry;
        if (!square) {
            symmetry = "not square";
        } else if (SymmetryCheck.asymmetry(InputMatrix.whole(matrix), 0).isEmpty()) {
            symmetry = "symmetric";
        } else {
            symmetry = skew ? "skew-symmetric" : mirroredPattern ? "symmetric pattern" : "unsymmetric";
        }
        Partition partition = square ? Partitioner.of(matrix, ranks, wanted) : null;
        return new MatrixFacts(
                matrix.rows(),
                matrix.columns(),
                matrix.entries(),
                nonzeros,
                symmetry,
                zeroDiagonals,
                partition == null ? wanted : partition.kind(),
                partition == null ? List.of() : blocks(matrix, partition));
    }

    private static List<RankRows> blocks(SparseMatrix matrix, Partition partition) {
        List<HaloPlan> halos = HaloPlan.ofAllRanks(matrix, partition);
        List<RankRows> shares = new ArrayList<>();
        for (int rank = 0; rank < partition.ranks(); rank++) {
            int entries = 0;
            long work = 0;
            for (int place = partition.first(rank); place < partition.end(rank); place++) {
                int row = partition.rowAt(place);
                entries += matrix.rowStart(row + 1) - matrix.rowStart(row);
                work += Partition.work(matrix, row);
            }
            shares.add(new RankRows(
                    partition.rows(rank), entries, work, halos.get(rank).ghostCount(), (int)
                            halos.get(rank).messages().count()));
        }
        return shares;
    }
}
