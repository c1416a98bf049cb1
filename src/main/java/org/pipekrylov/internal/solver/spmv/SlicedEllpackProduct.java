package org.pipekrylov.internal.solver.spmv;

import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** SpMV for the rows that have too little in common with their neighbours to form {@link DiagonalSlices}. */
final class SlicedEllpackProduct extends SlicedEllpack implements RowFormat {
    /** Takes rows whose columns are positions less a shift, and where the result of each goes. */
    SlicedEllpackProduct(CompressedRows rows, int columnShift, IntUnaryOperator positionOf) {
        super(sorted(new Builder(rows, columnShift, positionOf, row -> 1), rows.rows(), positionOf));
    }

    /** Takes rows whose columns are local indices, for vectors that have their ghosts right after their own entries. */
    SlicedEllpackProduct(CompressedRows rows) {
        this(rows, VectorLayout.FIRST, row -> VectorLayout.FIRST + row);
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        int[] columns = this.columns;
        double[] values = this.values;
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int k = starts[fromUnit], end = starts[toUnit]; k < end; k += LANES) {
            int first = columns[k];
            if (first >= 0) {
                sum0 += values[k] * x[first];
                sum1 += values[k + 1] * x[columns[k + 1]];
                sum2 += values[k + 2] * x[columns[k + 2]];
                sum3 += values[k + 3] * x[columns[k + 3]];
                continue;
            }
            if (columns[k + 1] == SPREAD) {
                y[~first] = (sum0 + sum1) + (sum2 + sum3);
            } else {
                y[~first] = sum0;
                y[~columns[k + 1]] = sum1;
                y[~columns[k + 2]] = sum2;
                y[~columns[k + 3]] = sum3;
            }
            sum0 = 0;
            sum1 = 0;
            sum2 = 0;
            sum3 = 0;
        }
    }

    @Override
    public void readRows(Consumer<Row> reader) {
        Row row = new Row(values, columns, 1);
        for (int bundle = 0; bundle < units(); bundle++) {
            int last = starts[bundle + 1] - LANES;
            int lanes = columns[last + 1] == SPREAD ? 1 : LANES;
            row.valueStride = lanes;
            row.columnStride = lanes;
            row.steps = (last - starts[bundle]) / lanes;
            for (int lane = 0; lane < lanes; lane++) {
                row.position = ~columns[last + lane];
                row.firstValue = starts[bundle] + lane;
                row.firstColumn = row.firstValue;
                reader.accept(row);
            }
        }
    }

    @Override
    public int position(int unit) {
        return ~columns[starts[unit + 1] - LANES];
    }

    /** Rows are sorted by length within each tile, which keeps their columns close in the cache. */
    private static Builder sorted(Builder builder, int rows, IntUnaryOperator positionOf) {
        int[] tile = new int[Math.min(Wavefront.TILE, rows)];
        for (int row = 0; row < rows; ) {
            int number = tileOf(positionOf.applyAsInt(row));
            int count = 0;
            while (row < rows && tileOf(positionOf.applyAsInt(row)) == number) {
                tile[count++] = row++;
            }
            builder.add(tile, 0, count);
        }
        return builder;
    }

    private static int tileOf(int position) {
        return (position - VectorLayout.FIRST) / Wavefront.TILE;
    }
}
