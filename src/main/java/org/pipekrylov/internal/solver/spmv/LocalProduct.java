package org.pipekrylov.internal.solver.spmv;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.common.IntList;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;

/**
 * The product with some rows that set-up has made, for vectors that have their ghosts right after their own entries.
 * Such rows seldom lie on diagonals.
 */
public final class LocalProduct {
    private final SparseKernel[] pieces;

    /** Takes rows whose columns are so many local indices. */
    public LocalProduct(CompressedRows rows, int columns, Kernels kernels) {
        BlockRowsBuilder groups = new BlockRowsBuilder(SourceRows.of(rows), VectorLayout.FIRST + columns);
        if (!groups.beats(1)) {
            pieces = new SparseKernel[] {new SlicedEllpackProduct(rows)};
            return;
        }
        BlockRowsBuilder.Groups blockRows = new BlockRowsBuilder.Groups(new SharedValues());
        IntList irregular = new IntList();
        while (groups.next()) {
            groups.moveTo(blockRows, irregular);
        }
        CompressedRows rest = new CompressedRows(irregular.size(), 0);
        for (int k = 0; k < irregular.size(); k++) {
            rest.append(rows, irregular.get(k));
        }
        List<SparseKernel> all = new ArrayList<>(blockRows.pieces(kernels));
        all.add(new SlicedEllpackProduct(rest, VectorLayout.FIRST, row -> VectorLayout.FIRST + irregular.get(row)));
        pieces = all.toArray(SparseKernel[]::new);
    }

    /** Sets y to the rows times x, on behalf of a rank. */
    public void apply(double[] x, double[] y, Rank rank) {
        for (SparseKernel piece : pieces) {
            piece.apply(x, y, rank, Phase.SPMV);
        }
    }
}
