package org.pipekrylov.internal.solver.spmv;

import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** The rows from which a format is made, as arrays. An entry is its value times the scale, and may be zero. */
final class SourceRows {
    final int rows;
    final int[] column;
    final double[] value;
    final double scale;

    private final IntUnaryOperator starts;
    /** The columns from the first up to the end lie side by side in a vector, from its first row on. */
    private final int first;

    private final int end;
    private final IntUnaryOperator ghostPosition;

    private SourceRows(
            int rows,
            IntUnaryOperator starts,
            int[] column,
            double[] value,
            double scale,
            int first,
            int end,
            IntUnaryOperator ghostPosition) {
        this.rows = rows;
        this.starts = starts;
        this.column = column;
        this.value = value;
        this.scale = scale;
        this.first = first;
        this.end = end;
        this.ghostPosition = ghostPosition;
    }

    static SourceRows of(InputMatrix block, VectorLayout layout) {
        int firstGhost = layout.firstGhost();
        return new SourceRows(
                block.rows(),
                block::rowStart,
                block.columns(),
                block.unscaled(),
                block.scale(),
                block.first(),
                block.first() + block.rows(),
                column -> firstGhost + block.halo().ghostIndex(column));
    }

    /** Takes rows whose columns are local indices, for vectors that have their ghosts right after their own entries. */
    static SourceRows of(CompressedRows local) {
        return new SourceRows(
                local.rows(),
                row -> local.start[row],
                local.column,
                local.value,
                1,
                0,
                Integer.MAX_VALUE,
                IntUnaryOperator.identity());
    }

    int start(int row) {
        return starts.applyAsInt(row);
    }

    /** {@return where a vector holds the factor of a nonzero entry in a column} C1 only just inlines this. */
    int position(int index) {
        return index >= first && index < end ? index - first + VectorLayout.FIRST : elsewhere(index);
    }

    private int elsewhere(int index) {
        return ghostPosition.applyAsInt(index);
    }
}
