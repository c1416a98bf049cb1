package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.RowMessages;

/** Makes the next level's matrix, R A P. Each rank sums what its own rows contribute. */
public final class GalerkinProduct {
    /** A diagonal entry below this share of the terms that made it is what rounding leaves of zero. */
    private static final double ROUNDING = 1e-11;

    private GalerkinProduct() {}

    /**
     * All ranks call it together.
     *
     * @param restriction this rank's columns of R, with a row for each local index of P's columns
     * @param modes of the finer level, if its rows form nodes
     */
    static DistributedMatrix of(
            Rank rank,
            DistributedMatrix a,
            Diagonal diagonal,
            DistributedMatrix p,
            CompressedRows restriction,
            @Nullable NearNullSpace modes) {
        LocalNumbering numbering = LocalNumbering.of(p);
        CompressedRows reach = p.localRows().withRoomFor(a.halo().ghostCount());
        a.halo()
                .fetchFromOwners(rank, rows -> RowMessages.pack(p.localRows(), rows, p.halo()::globalIndex))
                .forEach(message -> RowMessages.unpack(message, numbering::numberOf, reach));
        CompressedRows shares = modes == null || modes.vectors() == 1
                ? product(restriction, a.localRows(), reach, numbering.size())
                : BlockMatrix.product(
                        restriction,
                        a.localRows(),
                        reach,
                        BlockMatrix.slots(modes.nodeStarts(), a.localColumns()),
                        numbering.size());
        DistributedMatrix coarse = summed(rank, p, shares, numbering);
        double[] terms = ArrayPool.doubles(restriction.rows());
        for (int row = 0; row < terms.length; row++) {
            terms[row] = sizeOfTerms(restriction, row, diagonal.values);
        }
        p.halo().addToOwners(rank, terms, 1);
        for (int row = 0; row < coarse.rows(); row++) {
            clearIfNull(coarse.localRows(), row, ROUNDING * terms[row]);
        }
        return coarse;
    }

    private static CompressedRows product(CompressedRows r, CompressedRows a, CompressedRows p, int columns) {
        SparseAccumulator fine = new SparseAccumulator(p.rows());
        SparseAccumulator coarse = new SparseAccumulator(columns);
        CompressedRows product =
                new CompressedRows(r.rows(), (int) Math.min(p.entries(), Math.max(a.entries() / 5, 10L * r.rows())));
        for (int row = 0; row < r.rows(); row++) {
            fine.addProduct(r, row, a);
            coarse.addProduct(fine, p);
            coarse.moveTo(product);
        }
        return product;
    }

    private static double sizeOfTerms(CompressedRows r, int row, double[] diagonal) {
        double size = 0;
        for (int entry = r.start[row], end = r.start[row + 1]; entry < end; entry++) {
            size += r.value[entry] * r.value[entry] * Math.abs(diagonal[r.column[entry]]);
        }
        return size;
    }

    /**
     * An aggregate that is a whole floating piece has no energy. Dividing by the rounding error in its place would
     * swamp the rest, so it gets no equation, and no correction.
     */
    private static void clearIfNull(CompressedRows coarse, int row, double negligible) {
        for (int entry = coarse.start[row], end = coarse.start[row + 1]; entry < end; entry++) {
            if (coarse.column[entry] == row && Math.abs(coarse.value[entry]) > negligible) {
                return;
            }
        }
        Arrays.fill(coarse.value, coarse.start[row], coarse.start[row + 1], 0);
    }

    /** Sends the rows of a matrix's ghost columns to their owners, and adds those that come, in place. */
    private static DistributedMatrix summed(
            Rank rank, DistributedMatrix p, CompressedRows shares, LocalNumbering numbering) {
        int[] targets = p.halo().requested(rank);
        CompressedRows received = new CompressedRows(targets.length, 0);
        p.halo()
                .sendToOwners(rank, ghosts -> RowMessages.pack(shares, ghosts, numbering::globalIndex))
                .forEach(message -> RowMessages.unpack(message, numbering::numberOf, received));
        int[] reached = CompressedRows.sortedDistinct(targets.clone());
        CompressedRows placement = new CompressedRows(targets.length, targets.length);
        for (int target : targets) {
            placement.add(Arrays.binarySearch(reached, target), 1);
            placement.endRow();
        }
        CompressedRows sources = placement.transposed(reached.length);
        SparseAccumulator sum = new SparseAccumulator(numbering.size());
        CompressedRows sums = new CompressedRows(reached.length, received.entries());
        for (int k = 0; k < reached.length; k++) {
            sum.addRow(shares, reached[k]);
            sum.addProduct(sources, k, received);
            sum.moveTo(sums);
        }
        shares.replace(p.ownColumns(), reached, sums);
        return numbering.finish(shares);
    }

    /** {@return this rank's rows of the transpose of a level's matrix} */
    public static DistributedMatrix transposed(Rank rank, DistributedMatrix a) {
        CompressedRows shares = a.localRows().transposed(a.localColumns());
        return summed(rank, a, shares, new LocalNumbering(a.partition(), a.owner()));
    }
}
