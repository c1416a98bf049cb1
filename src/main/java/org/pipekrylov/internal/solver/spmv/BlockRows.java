package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.kernel.SwitchingKernel;
import org.pipekrylov.internal.solver.option.Kernels;

/**
 * SpMV for groups of up to three consecutive rows that share most of their columns, as the unknowns of a node do. A
 * group's entries lie in dense blocks of 3 x 3, with one column index for each. Gaps hold zeros.
 *
 * <p>The scalar product here and the SIMD one both sum a row in three parts, one for each column of the blocks. A
 * vector that is multiplied needs room for a slice after its last entry.
 */
final class BlockRows implements RowFormat {
    /** A way to multiply. */
    interface Kernel {
        void apply(BlockRows rows, double[] x, double[] y, int fromUnit, int toUnit);
    }

    static final int SIDE = 3;
    static final int BLOCK = SIDE * SIDE;

    /** Where {@link #groups} has the position of a group's first row, its rows, its first value and its first block. */
    static final int POSITION = 0;

    static final int HEIGHT = 1;
    static final int VALUES = 2;
    static final int START = 3;
    static final int FIELDS = 4;

    private static final int TRIAL_GROUPS = 128;
    private static final SwitchingKernel<Kernel> PRODUCT = product();

    /** The fields of each group, and then those of an empty one. */
    final int[] groups;
    /** For each block, the position of its first column. */
    final int[] columns;
    /** The blocks, row by row. Equal groups share theirs. */
    final double[] values;
    /** The three parts of each row of a group, with room for a whole SIMD vector. */
    final double[] sums = new double[SIDE * SLICE];

    private final int ownValues;
    private final SwitchingKernel<Kernel>.@Nullable Caller kernel;

    BlockRows(int[] groups, int[] columns, double[] values, int ownValues, Kernels kernels) {
        this.ownValues = ownValues;
        this.groups = groups;
        this.columns = columns;
        this.values = values;
        this.kernel = kernels == Kernels.SIMD ? PRODUCT.caller() : null;
    }

    @Override
    public int units() {
        return groups.length / FIELDS - 1;
    }

    @Override
    public double bytes() {
        return (double) Integer.BYTES * (groups.length + columns.length)
                + Double.BYTES * (ownValues + 2.0 * SIDE * units());
    }

    @Override
    public double operandBytes() {
        return bytes() + Double.BYTES * ((double) BLOCK * columns.length - ownValues);
    }

    @Override
    public double cost() {
        return BlockRowsBuilder.BLOCK_COST * columns.length + BlockRowsBuilder.GROUP_COST * units();
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        if (kernel != null) {
            int blocks = groups[FIELDS * toUnit + START] - groups[FIELDS * fromUnit + START];
            kernel.fastest((long) BLOCK * blocks).apply(this, x, y, fromUnit, toUnit);
        } else {
            scalar(x, y, fromUnit, toUnit);
        }
    }

    @Override
    public void readRows(Consumer<Row> reader) {
        Row row = new Row(values, columns, SIDE);
        row.valueStride = BLOCK;
        row.columnStride = 1;
        for (int group = 0; group < FIELDS * units(); group += FIELDS) {
            row.firstColumn = groups[group + START];
            row.steps = groups[group + FIELDS + START] - row.firstColumn;
            for (int within = 0; within < groups[group + HEIGHT]; within++) {
                row.position = groups[group + POSITION] + within;
                row.firstValue = groups[group + VALUES] + SIDE * within;
                reader.accept(row);
            }
        }
    }

    @Override
    public int position(int unit) {
        return groups[FIELDS * unit + POSITION];
    }

    @Override
    public boolean fellBack() {
        return kernel != null && kernel.fellBack();
    }

    /** Writes the {@link #sums} to the rows of the group whose fields start at an index. */
    void store(int group, double[] y) {
        int position = groups[group + POSITION];
        int height = groups[group + HEIGHT];
        double[] parts = sums;
        y[position] = parts[0] + parts[1] + parts[2];
        if (height > 1) {
            y[position + 1] = parts[SLICE] + parts[SLICE + 1] + parts[SLICE + 2];
        }
        if (height > 2) {
            y[position + 2] = parts[2 * SLICE] + parts[2 * SLICE + 1] + parts[2 * SLICE + 2];
        }
    }

    private static SwitchingKernel<Kernel> product() {
        int blocks = 27;
        int[] groups = new int[FIELDS * (TRIAL_GROUPS + 1)];
        for (int group = 0; group <= TRIAL_GROUPS; group++) {
            groups[FIELDS * group + HEIGHT] = SIDE;
            groups[FIELDS * group + START] = blocks * group;
        }
        BlockRows trial = new BlockRows(
                groups, new int[blocks * TRIAL_GROUPS], new double[BLOCK * blocks + SLICE], 0, Kernels.SCALAR);
        double[] x = new double[SLICE];
        return new SwitchingKernel<>(
                BlockRows::scalar, () -> SimdBlockRows.create(), kernel -> kernel.apply(trial, x, x, 0, TRIAL_GROUPS));
    }

    private void scalar(double[] x, double[] y, int fromUnit, int toUnit) {
        for (int group = FIELDS * fromUnit; group < FIELDS * toUnit; group += FIELDS) {
            sumGroup(x, groups[group + START], groups[group + FIELDS + START], groups[group + VALUES]);
            store(group, y);
        }
    }

    private void sumGroup(double[] x, int from, int to, int firstValue) {
        double[] a = values;
        double sum00 = 0;
        double sum01 = 0;
        double sum02 = 0;
        double sum10 = 0;
        double sum11 = 0;
        double sum12 = 0;
        double sum20 = 0;
        double sum21 = 0;
        double sum22 = 0;
        for (int block = from, v = firstValue; block < to; block++, v += BLOCK) {
            int column = columns[block];
            sum00 += a[v] * x[column];
            sum01 += a[v + 1] * x[column + 1];
            sum02 += a[v + 2] * x[column + 2];
            sum10 += a[v + 3] * x[column];
            sum11 += a[v + 4] * x[column + 1];
            sum12 += a[v + 5] * x[column + 2];
            sum20 += a[v + 6] * x[column];
            sum21 += a[v + 7] * x[column + 1];
            sum22 += a[v + 8] * x[column + 2];
        }
        sums[0] = sum00;
        sums[1] = sum01;
        sums[2] = sum02;
        sums[SLICE] = sum10;
        sums[SLICE + 1] = sum11;
        sums[SLICE + 2] = sum12;
        sums[2 * SLICE] = sum20;
        sums[2 * SLICE + 1] = sum21;
        sums[2 * SLICE + 2] = sum22;
    }
}
