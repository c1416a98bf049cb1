package org.pipekrylov.internal.solver.spmv;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;

/** One rank's rows of the scaled matrix. It multiplies the interior while the halo travels. For that rank's thread. */
public final class RowBlock implements Operator {
    /** Splits a double into two halves whose products are exact (Dekker): 2^27 + 1. */
    private static final double SPLITTER = 134_217_729;

    /** A residual below this share of its row's terms has too few right digits in twice the working precision. */
    private static final double CANCELLED = 1e-24;

    /** A solve's b is near 1. So while the entries of x are below this, even such a residual is off by nothing. */
    private static final double HUGE = 1e10;

    private final Rank rank;
    private final InputMatrix matrix;
    private final VectorLayout layout;
    private final Kernels kernels;
    private final Halo halo;
    private final SparseKernel[] interior;
    private final SparseKernel[] boundary;

    /** Connects the halo, so all ranks make theirs together. */
    public RowBlock(Rank rank, InputMatrix matrix, VectorLayout layout, Kernels kernels) {
        this.rank = rank;
        this.matrix = matrix;
        this.layout = layout;
        this.kernels = kernels;
        halo = matrix.halo().forward(rank, layout.firstGhost());
        FormatSelector formats = new FormatSelector(matrix, layout, kernels);
        interior = formats.interior();
        boundary = formats.boundary();
    }

    @Override
    public void multiply(double[] x, double[] y) {
        rank.count(Counter.SPMVS, 1);
        halo.begin(x);
        for (SparseKernel piece : interior) {
            piece.apply(x, y, rank, Phase.SPMV);
        }
        halo.end(x);
        for (SparseKernel piece : boundary) {
            piece.apply(x, y, rank, Phase.SPMV);
        }
        rank.lap(Phase.SPMV);
    }

    /**
     * Sets r to b - A x as if in twice the working precision (Ogita, Rump and Oishi's Dot2), from the user's own
     * entries and not from the SpMV formats. In working precision a huge x can cancel to a residual of zero that is not
     * there. Where x is so huge that it can in twice the precision too, the row is summed exactly.
     */
    @Override
    public void residual(double[] b, double[] x, double[] r) {
        halo.begin(x);
        halo.end(x);
        for (int row = 0; row < matrix.rows(); row++) {
            r[VectorLayout.FIRST + row] = residualOfRow(row, b[VectorLayout.FIRST + row], x);
        }

        rank.worked(
                Phase.SPMV,
                (double) matrix.entries() * (Integer.BYTES + Double.BYTES) + 3.0 * Double.BYTES * matrix.rows(),
                0);
        rank.lap(Phase.SPMV);
    }

    /** {@return the bytes that a product touches in rows that form diagonals, or else in the others} */
    public double bytes(boolean regular) {
        return Stream.of(interior, boundary)
                .flatMap(Arrays::stream)
                .filter(piece -> piece instanceof DiagonalSlices == regular)
                .mapToDouble(SparseKernel::bytes)
                .sum();
    }

    /** {@return the {@linkplain SparseKernel#cost cost} of a product} */
    public double cost() {
        return Stream.of(interior, boundary)
                .flatMap(Arrays::stream)
                .mapToDouble(SparseKernel::cost)
                .sum();
    }

    /** Has the SIMD kernels of a product compiled now. */
    public void requestSimd() {
        Stream.of(interior, boundary).flatMap(Arrays::stream).forEach(SparseKernel::requestSimd);
    }

    public InputMatrix matrix() {
        return matrix;
    }

    public Kernels kernels() {
        return kernels;
    }

    public VectorLayout layout() {
        return layout;
    }

    /** This is left to C1, which inlines little. So it finds an own column's position and a product's error itself. */
    private double residualOfRow(int row, double b, double[] x) {
        InputMatrix rows = matrix;
        int first = rows.first();
        int own = rows.ownColumns();
        double sum = b;
        double error = 0;
        double terms = 0;
        boolean huge = false;
        for (int entry = rows.rowStart(row), end = rows.rowStart(row + 1); entry < end; entry++) {
            double a = -rows.value(entry);
            if (a != 0) {
                int local = rows.column(entry) - first;
                double factor =
                        x[local >= 0 && local < own ? VectorLayout.FIRST + local : layout.position(rows, entry)];
                double product = a * factor;
                double aHigh = high(a);
                double aLow = a - aHigh;
                double factorHigh = high(factor);
                double factorLow = factor - factorHigh;
                // Math.fma would give this in one step, but takes microseconds on a CPU that lacks the instruction.
                double lost =
                        ((aHigh * factorHigh - product) + aHigh * factorLow + aLow * factorHigh) + aLow * factorLow;
                double next = sum + product;
                double added = next - sum;
                error += (sum - (next - added)) + (product - added) + lost;
                sum = next;
                terms += Math.abs(product);
                huge |= Math.abs(factor) > HUGE;
            }
        }
        return huge && Math.abs(sum + error) < CANCELLED * terms ? exactResidualOfRow(row, b, x) : sum + error;
    }

    private double exactResidualOfRow(int row, double b, double[] x) {
        BigDecimal sum = new BigDecimal(b);
        for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
            if (matrix.value(entry) != 0) {
                sum = sum.subtract(new BigDecimal(matrix.value(entry))
                        .multiply(new BigDecimal(x[layout.position(matrix, entry)])));
            }
        }
        return sum.doubleValue();
    }

    private static double high(double value) {
        double stretched = SPLITTER * value;
        return stretched - (stretched - value);
    }
}
