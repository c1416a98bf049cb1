package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Memo;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.solver.kernel.SwitchingKernel;

/**
 * SpMV for slices of eight consecutive rows whose entries lie on a few diagonals. Along a diagonal the columns are
 * consecutive, so a plain load fetches eight factors and no column index is stored. Gaps hold zeros.
 *
 * <p>The scalar product here and the SIMD ones add a row's products in the same order.
 */
final class DiagonalSlices implements RowFormat {
    /** A way to multiply. */
    interface Kernel {
        void apply(DiagonalSlices slices, double[] x, double[] y, int fromUnit, int toUnit);
    }

    /** Stands for the width of slices that are no stencil. */
    static final int MIXED = 0;

    static final int NARROWEST_STENCIL = 3;
    static final int WIDEST_STENCIL = 9;
    /** What a diagonal of a slice costs, and a value more if it is not shared. */
    private static final double DIAGONAL_COST = 2.5;

    private static final double VALUE_COST = 0.6;
    private static final int TRIAL_SLICES = 128;
    private static final Memo<Integer, SwitchingKernel<Kernel>> PRODUCTS = new Memo<>();

    /** For each slice, the position of its first row. */
    final int[] rows;

    /** For each slice, where its diagonals start in {@link #offsets}: their number, then each one's column less row. */
    final int[] patterns;

    /** For each slice, where its values start in {@link #values}, eight for each diagonal. Equal slices share them. */
    final int[] blocks;

    final int[] offsets;
    final double[] values;
    private final double bytes;
    private final double matrixBytes;
    private final long diagonals;
    private SwitchingKernel<Kernel>.@Nullable Caller kernel;
    private long entriesPerSlice;

    DiagonalSlices(int[] rows, int[] patterns, int[] blocks, int[] offsets, double[] values, double matrixBytes) {
        this.rows = rows;
        this.patterns = patterns;
        this.blocks = blocks;
        this.offsets = offsets;
        this.values = values;
        this.matrixBytes = matrixBytes;
        long widths = 0;
        for (int pattern : patterns) {
            widths += offsets[pattern];
        }
        this.diagonals = widths;
        this.bytes = matrixBytes + rows.length * (3.0 * Integer.BYTES + 2.0 * SLICE * Double.BYTES);
    }

    @Override
    public int units() {
        return rows.length;
    }

    @Override
    public double bytes() {
        return bytes;
    }

    @Override
    public double operandBytes() {
        return bytes - matrixBytes + (double) diagonals * SLICE * Double.BYTES;
    }

    @Override
    public WorkKind kind() {
        return 2 * matrixBytes > bytes ? WorkKind.VARYING_STENCILS : WorkKind.STENCIL_PRODUCTS;
    }

    @Override
    public double cost() {
        return DIAGONAL_COST * (double) diagonals + VALUE_COST * matrixBytes / Double.BYTES;
    }

    /** {@return these slices, on SIMD kernels for a stencil of the given width, or for {@link #MIXED} ones} */
    DiagonalSlices onSimd(int width) {
        kernel = PRODUCTS.get(width, DiagonalSlices::kernelFor).caller();
        entriesPerSlice = SLICE * diagonals / Math.max(1, units());
        return this;
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        if (kernel == null) {
            scalar(x, y, fromUnit, toUnit);
        } else {
            kernel.fastest(entriesPerSlice * (toUnit - fromUnit)).apply(this, x, y, fromUnit, toUnit);
        }
    }

    @Override
    public void readRows(Consumer<Row> reader) {
        Row row = new Row(values, offsets, 1);
        row.valueStride = SLICE;
        row.columnStride = 1;
        for (int slice = 0; slice < rows.length; slice++) {
            row.firstColumn = patterns[slice] + 1;
            row.steps = offsets[patterns[slice]];
            for (int lane = 0; lane < SLICE; lane++) {
                row.position = rows[slice] + lane;
                row.shift = row.position;
                row.firstValue = blocks[slice] + lane;
                reader.accept(row);
            }
        }
    }

    @Override
    public int position(int unit) {
        return rows[unit];
    }

    @Override
    public boolean fellBack() {
        return kernel != null && kernel.fellBack();
    }

    private static SwitchingKernel<Kernel> kernelFor(int width) {
        int[] offsets = new int[1 + WIDEST_STENCIL];
        offsets[0] = width == MIXED ? WIDEST_STENCIL : width;
        int[] zeros = new int[TRIAL_SLICES];
        DiagonalSlices trial = new DiagonalSlices(zeros, zeros, zeros, offsets, new double[SLICE * WIDEST_STENCIL], 0);
        double[] x = new double[SLICE];
        double[] y = new double[SLICE];
        return new SwitchingKernel<>(
                DiagonalSlices::scalar,
                () -> width == MIXED ? SimdDiagonalSlices.create() : SimdStencil.create(),
                product -> product.apply(trial, x, y, 0, TRIAL_SLICES));
    }

    private void scalar(double[] x, double[] y, int fromUnit, int toUnit) {
        int[] shapes = offsets;
        double[] a = values;
        for (int slice = fromUnit; slice < toUnit; slice++) {
            int row = rows[slice];
            int pattern = patterns[slice];
            double sum0 = 0;
            double sum1 = 0;
            double sum2 = 0;
            double sum3 = 0;
            double sum4 = 0;
            double sum5 = 0;
            double sum6 = 0;
            double sum7 = 0;
            for (int last = pattern + shapes[pattern], next = blocks[slice]; pattern != last; next += SLICE) {
                // The masks change nothing, but with them and the last row first, C2 checks each array's bounds once.
                int value = next & Integer.MAX_VALUE;
                int column = (row + shapes[++pattern]) & Integer.MAX_VALUE;
                sum7 += a[value + 7] * x[column + 7];
                sum0 += a[value] * x[column];
                sum1 += a[value + 1] * x[column + 1];
                sum2 += a[value + 2] * x[column + 2];
                sum3 += a[value + 3] * x[column + 3];
                sum4 += a[value + 4] * x[column + 4];
                sum5 += a[value + 5] * x[column + 5];
                sum6 += a[value + 6] * x[column + 6];
            }
            y[row] = sum0;
            y[row + 1] = sum1;
            y[row + 2] = sum2;
            y[row + 3] = sum3;
            y[row + 4] = sum4;
            y[row + 5] = sum5;
            y[row + 6] = sum6;
            y[row + 7] = sum7;
        }
    }
}
