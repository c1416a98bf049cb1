package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.math.BigDecimal;
import java.util.function.Consumer;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.spmv.RowFormat.Row;

/**
 * Computes b - A x as if in twice the working precision (Ogita, Rump and Oishi's Dot2). In working precision a huge x
 * can cancel to a residual of zero that is not there. Where x is so huge that it can in twice the precision too, the
 * row is summed exactly.
 *
 * <p>It reads the entries from the rank's formats, which lie in the rank's own memory. A fault in those must not pass
 * for convergence. So it uses none of their kernels, and first compares every entry with the user's.
 */
final class TrueResidual {
    /** Splits a double into two halves whose products are exact (Dekker): 2^27 + 1. */
    private static final double SPLITTER = 134_217_729;

    /** A residual below this share of its row's terms has too few right digits in twice the working precision. */
    private static final double CANCELLED = 1e-24;

    /** A solve's b is near 1. So while the entries of x are below this, even such a residual is off by nothing. */
    private static final double HUGE = 1e10;

    private final RowFormat[][] formats;
    private final int end;

    /** Takes the formats that were made from some rows, and throws unless they hold just those. */
    TrueResidual(InputMatrix matrix, VectorLayout layout, RowFormat[]... formats) {
        this.formats = formats;
        end = layout.end();
        Comparison comparison = new Comparison(matrix, layout);
        readRows(comparison);
        if (comparison.found != matrix.rows()) {
            throw new IllegalStateException((matrix.rows() - comparison.found) + " rows are not stored");
        }
    }

    /** Sets r to b - A x, for an x whose ghosts are filled. */
    void compute(double[] b, double[] x, double[] r) {
        readRows(row -> {
            if (isOwn(row)) {
                r[row.position] = ofRow(row, b[row.position], x);
            }
        });
    }

    /** Sets y to |A| |x|, likewise. */
    void sumTerms(double[] x, double[] y) {
        readRows(row -> {
            if (isOwn(row)) {
                y[row.position] = terms(row, x);
            }
        });
    }

    private void readRows(Consumer<Row> reader) {
        for (RowFormat[] some : formats) {
            for (RowFormat format : some) {
                format.readRows(reader);
            }
        }
    }

    private boolean isOwn(Row row) {
        return row.position >= FIRST && row.position < end;
    }

    /** It calls nothing for an entry, since it may run as C1 has compiled it, which inlines little. */
    private static double ofRow(Row row, double b, double[] x) {
        double[] values = row.values;
        int[] columns = row.columns;
        double sum = b;
        double error = 0;
        boolean huge = false;
        for (int j = 0; j < row.width; j++) {
            for (int left = row.steps, value = row.firstValue + j, column = row.firstColumn;
                    left > 0;
                    left--, value += row.valueStride, column += row.columnStride) {
                double a = -values[value];
                if (a != 0) {
                    double factor = x[columns[column] + row.shift + j];
                    double product = a * factor;
                    double aStretched = SPLITTER * a;
                    double aHigh = aStretched - (aStretched - a);
                    double aLow = a - aHigh;
                    double factorStretched = SPLITTER * factor;
                    double factorHigh = factorStretched - (factorStretched - factor);
                    double factorLow = factor - factorHigh;
                    // Math.fma would give this in one step, but takes microseconds on a CPU that lacks it.
                    double lost =
                            ((aHigh * factorHigh - product) + aHigh * factorLow + aLow * factorHigh) + aLow * factorLow;
                    double next = sum + product;
                    double added = next - sum;
                    error += (sum - (next - added)) + (product - added) + lost;
                    sum = next;
                    huge |= Math.abs(factor) > HUGE;
                }
            }
        }
        return huge && Math.abs(sum + error) < CANCELLED * terms(row, x) ? exactly(row, b, x) : sum + error;
    }

    private static double terms(Row row, double[] x) {
        double sum = 0;
        for (int k = 0; k < row.steps; k++) {
            for (int j = 0; j < row.width; j++) {
                sum += row.value(k, j) == 0 ? 0 : Math.abs(row.value(k, j) * x[row.column(k, j)]);
            }
        }
        return sum;
    }

    private static double exactly(Row row, double b, double[] x) {
        BigDecimal sum = new BigDecimal(b);
        for (int k = 0; k < row.steps; k++) {
            for (int j = 0; j < row.width; j++) {
                if (row.value(k, j) != 0) {
                    sum = sum.subtract(new BigDecimal(row.value(k, j)).multiply(new BigDecimal(x[row.column(k, j)])));
                }
            }
        }
        return sum.doubleValue();
    }

    /** Compares each stored row with the user's. Their entries may come in any order, so it spreads one out. */
    private final class Comparison implements Consumer<Row> {
        private final InputMatrix matrix;
        private final VectorLayout layout;
        private final double[] dense;
        private final boolean[] seen;
        private int found;

        Comparison(InputMatrix matrix, VectorLayout layout) {
            this.matrix = matrix;
            this.layout = layout;
            dense = ArrayPool.doubles(layout.length());
            seen = ArrayPool.booleans(matrix.rows());
        }

        @Override
        public void accept(Row row) {
            if (!isOwn(row)) {
                return;
            }
            int own = row.position - FIRST;
            if (seen[own] || scatter(row) != takeOut(own)) {
                throw new IllegalStateException("row " + matrix.userIndex(own) + " is not stored as it was given");
            }
            seen[own] = true;
            found++;
        }

        /** Returns how many nonzero entries it has written. */
        private int scatter(Row row) {
            int count = 0;
            for (int j = 0; j < row.width; j++) {
                count += scatter(row, row.firstValue + j, row.shift + j);
            }
            return count;
        }

        private int scatter(Row row, int first, int shift) {
            double[] values = row.values;
            int count = 0;
            for (int next = first, column = row.firstColumn, last = first + row.steps * row.valueStride;
                    next < last;
                    next += row.valueStride, column += row.columnStride) {
                double value = values[next];
                if (value != 0) {
                    dense[row.columns[column] + shift] = value;
                    count++;
                }
            }
            return count;
        }

        /** Clears the user's nonzero entries, and returns their number, or -1 if one is not there. */
        private int takeOut(int row) {
            InputMatrix rows = matrix;
            int toPosition = FIRST - rows.first();
            int[] columns = rows.columns();
            double[] values = rows.unscaled();
            double scale = rows.scale();
            int count = 0;
            for (int entry = rows.rowStart(row), last = rows.rowStart(row + 1); entry < last; entry++) {
                double value = values[entry] * scale;
                if (value != 0) {
                    int own = columns[entry] + toPosition;
                    int position = own >= FIRST && own < end ? own : layout.position(rows, entry);
                    if (dense[position] != value) {
                        return -1;
                    }
                    dense[position] = 0;
                    count++;
                }
            }
            return count;
        }
    }
}
