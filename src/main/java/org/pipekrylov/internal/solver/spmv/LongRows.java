package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import org.pipekrylov.internal.solver.matrix.CompressedRows;

/**
 * Products with compressed rows where they are, for vectors that have their ghosts right after their own entries. Rows
 * of some dozens of entries, as a restriction has, gain too little from another format to repay a copy.
 */
public abstract class LongRows implements SparseKernel {
    final int[] starts;
    final int[] columns;
    final double[] values;
    private final int rows;
    private final double bytes;

    private LongRows(CompressedRows source, double vectorEntries) {
        starts = source.start;
        columns = source.column;
        values = source.value;
        rows = source.rows();
        bytes = (double) (Integer.BYTES + Double.BYTES) * ((double) source.entries() + rows)
                + Double.BYTES * vectorEntries;
    }

    /** {@return a kernel that sets its output to some rows, which have so many columns, times its input} */
    public static SparseKernel product(CompressedRows rows, int columns) {
        return new Gather(rows, columns);
    }

    /** {@return one that adds their transpose times its input to its output} */
    public static SparseKernel addingTransposedProduct(CompressedRows rows, int columns) {
        return new Scatter(rows, columns);
    }

    @Override
    public final int units() {
        return rows;
    }

    @Override
    public final double bytes() {
        return bytes;
    }

    private static final class Gather extends LongRows {
        Gather(CompressedRows source, int columns) {
            super(source, columns);
        }

        @Override
        public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
            int[] column = columns;
            double[] value = values;
            for (int row = fromUnit; row < toUnit; row++) {
                double sum = 0;
                for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
                    sum += value[entry] * x[FIRST + column[entry]];
                }
                y[FIRST + row] = sum;
            }
        }
    }

    private static final class Scatter extends LongRows {
        Scatter(CompressedRows source, int columns) {
            super(source, 2.0 * columns);
        }

        @Override
        public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
            int[] column = columns;
            double[] value = values;
            for (int row = fromUnit; row < toUnit; row++) {
                double factor = x[FIRST + row];
                for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
                    y[FIRST + column[entry]] += factor * value[entry];
                }
            }
        }
    }
}
