package org.pipekrylov.internal.operator;

import static org.pipekrylov.internal.operator.Layout.SLICE;

/**
 * SpMV for slices of eight consecutive rows whose entries lie on a few diagonals. Along a diagonal the columns are
 * consecutive, so a plain load fetches eight factors and no column index is stored. Gaps hold zeros.
 *
 * <p>This is the scalar twin of {@link SimdDiagonalSlices}. Both add a row's products in the same order.
 */
class DiagonalSlices implements Piece {
    /** For each slice, the position of its first row. */
    final int[] rows;

    /** For each slice, where its diagonals start in {@link #offsets}: their number, then each one's column less row. */
    final int[] patterns;

    /** For each slice, where its values start in {@link #values}, eight for each diagonal. Equal slices share them. */
    final int[] blocks;

    final int[] offsets;
    final double[] values;
    private final double bytes;

    DiagonalSlices(int[] rows, int[] patterns, int[] blocks, int[] offsets, double[] values, double matrixBytes) {
        this.rows = rows;
        this.patterns = patterns;
        this.blocks = blocks;
        this.offsets = offsets;
        this.values = values;
        this.bytes = matrixBytes + rows.length * (3.0 * Integer.BYTES + 2.0 * SLICE * Double.BYTES);
    }

    DiagonalSlices(DiagonalSlices twin) {
        this.rows = twin.rows;
        this.patterns = twin.patterns;
        this.blocks = twin.blocks;
        this.offsets = twin.offsets;
        this.values = twin.values;
        this.bytes = twin.bytes;
    }

    @Override
    public final int units() {
        return rows.length;
    }

    @Override
    public final double bytes() {
        return bytes;
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        for (int slice = fromUnit; slice < toUnit; slice++) {
            int pattern = patterns[slice];
            int width = offsets[pattern];
            for (int lane = 0; lane < SLICE; lane += 4) {
                int row = rows[slice] + lane;
                int block = blocks[slice] + lane;
                double sum0 = 0;
                double sum1 = 0;
                double sum2 = 0;
                double sum3 = 0;
                for (int diagonal = 0; diagonal < width; diagonal++) {
                    int value = block + SLICE * diagonal;
                    int column = row + offsets[pattern + 1 + diagonal];
                    sum0 += values[value] * x[column];
                    sum1 += values[value + 1] * x[column + 1];
                    sum2 += values[value + 2] * x[column + 2];
                    sum3 += values[value + 3] * x[column + 3];
                }
                y[row] = sum0;
                y[row + 1] = sum1;
                y[row + 2] = sum2;
                y[row + 3] = sum3;
            }
        }
    }
}
