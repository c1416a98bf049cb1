package org.pipekrylov.internal.solver.checked;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.matrix.SparseMatrix;

/** The norms of b - A x as the manual defines them, from exact sums. It shares no code with the solver. */
public record ExactResidual(BigDecimal plain, BigDecimal scaled, BigDecimal coupled, double backward) {
    private static final MathContext DIGITS = MathContext.DECIMAL128;

    public static ExactResidual of(SparseMatrix a, double[] b, double[] x) {
        double[] sizes = IntStream.range(0, a.rows())
                .mapToDouble(row -> IntStream.range(a.rowStart(row), a.rowStart(row + 1))
                        .mapToDouble(entry -> Math.abs(a.value(entry)))
                        .max()
                        .orElse(0))
                .toArray();
        double smallest = IntStream.range(0, a.rows())
                .mapToDouble(row -> sizes[row])
                .filter(size -> size > 0)
                .min()
                .orElse(1);
        BigDecimal plain = BigDecimal.ZERO;
        BigDecimal scaled = BigDecimal.ZERO;
        BigDecimal coupled = BigDecimal.ZERO;
        double[] couplings = couplings(a, sizes);
        double[] columns = columnSums(a, sizes, row -> 1);
        double[] spread = columnSums(a, sizes, row -> largest(a, row, column -> 1 / columns[column]));
        BigDecimal usual = Arrays.stream(x)
                .mapToObj(each -> new BigDecimal(each).pow(2, DIGITS))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(new BigDecimal(x.length), DIGITS)
                .sqrt(DIGITS);
        double backward = 0;
        for (int row = 0; row < a.rows(); row++) {
            BigDecimal r = new BigDecimal(b[row]);
            BigDecimal terms = r.abs();
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                BigDecimal term = new BigDecimal(a.value(entry)).multiply(new BigDecimal(x[a.column(entry)]));
                r = r.subtract(term);
                terms = terms.add(term.abs(), DIGITS);
            }
            plain = plain.add(r.pow(2, DIGITS), DIGITS);
            BigDecimal size = new BigDecimal(sizes[row] > 0 ? sizes[row] : smallest);
            scaled = scaled.add(r.divide(size, DIGITS).pow(2), DIGITS);
            BigDecimal floor = usual.multiply(size)
                    .multiply(new BigDecimal(1 / largest(a, row, column -> spread[column] / columns[column])));
            backward += Math.pow(share(r, terms.add(floor, DIGITS)), 2) / a.rows();
            BigDecimal weight = new BigDecimal(sizes[row] > 0 ? Math.min(1, 100 * couplings[row]) : 1);
            coupled = coupled.add(r.multiply(weight).divide(size, DIGITS).pow(2), DIGITS);
        }
        return new ExactResidual(
                plain.sqrt(DIGITS),
                scaled.sqrt(DIGITS),
                coupled.sqrt(DIGITS),
                Arrays.stream(columns).anyMatch(sum -> sum > 0 && sum < 0.01) ? Math.sqrt(backward) : 0);
    }

    private static double[] columnSums(SparseMatrix a, double[] sizes, IntToDoubleFunction factor) {
        double[] sums = new double[a.columns()];
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1) && sizes[row] > 0; entry++) {
                sums[a.column(entry)] += Math.abs(a.value(entry)) / sizes[row] * factor.applyAsDouble(row);
            }
        }
        return sums;
    }

    private static double largest(SparseMatrix a, int row, IntToDoubleFunction ofColumn) {
        return IntStream.range(a.rowStart(row), a.rowStart(row + 1))
                .filter(entry -> a.value(entry) != 0)
                .mapToDouble(entry -> ofColumn.applyAsDouble(a.column(entry)))
                .reduce(1, Math::max);
    }

    private static double[] couplings(SparseMatrix a, double[] sizes) {
        double[] sums = new double[a.rows()];
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                if (a.column(entry) != row && sizes[row] > 0) {
                    sums[row] += Math.abs(a.value(entry)) / sizes[row];
                    sums[a.column(entry)] += Math.abs(a.value(entry)) / sizes[row];
                }
            }
        }
        return sums;
    }

    /** {@return whether it passes the manual's tests, for a tolerance t on a reference and with the norms of b} */
    public boolean passes(double t, ExactResidual reference, ExactResidual b) {
        return plainOver(reference) <= t && passesScaled(t, reference, b);
    }

    boolean passesScaled(double t, ExactResidual reference, ExactResidual b) {
        double scaledShare = scaledOver(reference);
        double bound = scaledShare > 100 * plainOver(reference) ? Math.max(10 * t, Math.min(100 * t, 1e-8)) : 100 * t;
        return scaledShare <= Math.min(bound, Math.sqrt(t)) || scaledOver(b) <= 1e-12;
    }

    double plainOver(ExactResidual whole) {
        return share(plain, whole.plain);
    }

    /** Returns the largest of the scaled residuals. The second counts only if the whole has one. */
    private double scaledOver(ExactResidual whole) {
        return Math.max(
                Math.max(backward, share(scaled, whole.scaled)),
                whole.coupled.signum() == 0 ? 0 : share(coupled, whole.coupled));
    }

    static double share(BigDecimal part, BigDecimal whole) {
        if (whole.signum() == 0) {
            return part.signum() == 0 ? 0 : Double.POSITIVE_INFINITY;
        }
        return part.divide(whole, DIGITS).doubleValue();
    }
}
