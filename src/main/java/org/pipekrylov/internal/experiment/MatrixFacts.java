package org.pipekrylov.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.engine.Requirements;
import org.pipekrylov.internal.operator.Ghosts;
import org.pipekrylov.internal.operator.Partition;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * What decides how a matrix can be solved, and at what cost in communication.
 *
 * @param symmetry "symmetric", "skew-symmetric", "symmetric pattern", "unsymmetric" or "not square"
 * @param zeroDiagonals rows whose diagonal entry is zero or not stored
 * @param shares each rank's, or none if the matrix is not square
 */
public record MatrixFacts(
        int rows, int columns, int entries, int nonzeros, String symmetry, int zeroDiagonals, List<Share> shares) {
    /**
     * One rank's block.
     *
     * @param halo how many entries of other ranks it needs for a product
     */
    public record Share(int rows, int entries, int halo) {}

    public static MatrixFacts of(SparseMatrix matrix, int ranks) {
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
        } else if (Requirements.asymmetry(matrix, 0).isEmpty()) {
            symmetry = "symmetric";
        } else {
            symmetry = skew ? "skew-symmetric" : mirroredPattern ? "symmetric pattern" : "unsymmetric";
        }
        return new MatrixFacts(
                matrix.rows(),
                matrix.columns(),
                matrix.entries(),
                nonzeros,
                symmetry,
                zeroDiagonals,
                square ? shares(matrix, ranks) : List.of());
    }

    private static List<Share> shares(SparseMatrix matrix, int ranks) {
        Partition partition = Partition.balanced(matrix, ranks);
        Ghosts ghosts = new Ghosts(matrix, partition);
        List<Share> shares = new ArrayList<>();
        for (int rank = 0; rank < ranks; rank++) {
            int entries = matrix.rowStart(partition.end(rank)) - matrix.rowStart(partition.first(rank));
            shares.add(new Share(partition.rows(rank), entries, ghosts.count(rank)));
        }
        return shares;
    }
}
