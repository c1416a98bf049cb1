package org.pipekrylov.internal.solver.spmv;

import java.util.function.Consumer;

/** A format for products that holds its rows' entries exactly, so that they can be read back. */
interface RowFormat extends SparseKernel {
    /**
     * Where a format has one row, gaps of zeros included. For each j below {@link #width} and each k below {@link
     * #steps}, {@code values[firstValue + k * valueStride + j]} multiplies the vector at the position {@code
     * columns[firstColumn + k * columnStride] + shift + j}.
     */
    final class Row {
        final double[] values;
        final int[] columns;
        final int width;
        int valueStride;
        int columnStride;

        /** The row's own position. Padding has one that no row of the rank has. */
        int position;

        int steps;
        int firstValue;
        int firstColumn;
        int shift;

        Row(double[] values, int[] columns, int width) {
            this.values = values;
            this.columns = columns;
            this.width = width;
        }

        double value(int k, int j) {
            return values[firstValue + k * valueStride + j];
        }

        int column(int k, int j) {
            return columns[firstColumn + k * columnStride] + shift + j;
        }
    }

    /** Shows each row in turn, in one object that it changes. */
    void readRows(Consumer<Row> reader);

    /** {@return that of a unit's first row} The units come in the order of their {@linkplain Wavefront#TILE tiles}. */
    int position(int unit);
}
