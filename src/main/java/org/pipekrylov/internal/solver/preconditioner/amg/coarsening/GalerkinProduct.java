package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.RowMessages;

/** Makes the next level's matrix, the transpose of P times A times P. Each rank sums what its own rows contribute. */
public final class GalerkinProduct {
    private GalerkinProduct() {}

    /** All ranks call it together, with the transposes of their own rows of P. */
    public static DistributedMatrix of(
            Rank rank, DistributedMatrix a, DistributedMatrix p, CompressedRows restriction) {
        LocalNumbering numbering = LocalNumbering.of(p);
        CompressedRows reach = p.localRows().withRoomFor(a.halo().ghostCount());
        a.halo()
                .fetchFromOwners(rank, rows -> RowMessages.pack(p.localRows(), rows, p.halo()::globalIndex))
                .forEach(message -> RowMessages.unpack(message, numbering::numberOf, reach));
        SparseAccumulator fine = new SparseAccumulator(a.localColumns());
        SparseAccumulator coarse = new SparseAccumulator(numbering.size());
        CompressedRows shares =
                new CompressedRows(restriction.rows(), p.localRows().entries());
        for (int row = 0; row < restriction.rows(); row++) {
            fine.addProduct(restriction, row, a.localRows());
            coarse.addProduct(fine, reach);
            coarse.moveTo(shares);
        }
        return summed(rank, p, shares, numbering);
    }

    /** Sends the rows of P's ghosts to their owners, and adds those that come. */
    static DistributedMatrix summed(Rank rank, DistributedMatrix p, CompressedRows shares, LocalNumbering numbering) {
        int own = p.ownColumns();

        int[] targets = p.halo().requested(rank);
        CompressedRows received = new CompressedRows(targets.length, 0);
        p.halo()
                .sendToOwners(rank, ghosts -> RowMessages.pack(shares, ghosts, numbering::globalIndex))
                .forEach(message -> RowMessages.unpack(message, numbering::numberOf, received));
        CompressedRows placement = new CompressedRows(targets.length, targets.length);
        for (int target : targets) {
            placement.add(target, 1);
            placement.endRow();
        }
        CompressedRows sources = placement.transposed(own);
        SparseAccumulator sum = new SparseAccumulator(numbering.size());
        CompressedRows sums = new CompressedRows(own, Math.addExact(shares.start[own], received.entries()));
        for (int row = 0; row < own; row++) {
            if (sources.length(row) == 0) {
                sums.append(shares, row);
            } else {
                sum.addRow(1, shares, row);
                sum.addProduct(sources, row, received);
                sum.moveTo(sums);
            }
        }
        return numbering.finish(sums);
    }

    /** {@return this rank's rows of the transpose of a level's matrix} */
    public static DistributedMatrix transposed(Rank rank, DistributedMatrix a) {
        CompressedRows shares = a.localRows().transposed(a.localColumns());
        return summed(rank, a, shares, new LocalNumbering(a.partition(), a.owner()));
    }
}
