package org.pipekrylov.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.Reduction;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.preconditioner.LocalPreconditioner;

/**
 * All that a method sees of its rank: the operator, the preconditioner, the reduction, and vectors. The plain vector
 * operations here are for set-up and replacement; an iteration uses fused {@link Pass passes}.
 */
final class Workspace {
    private static final double[] NO_SUMS = {};

    final Operator operator;

    /** The transposed matrix, for the methods that ask for it. */
    final Operator transposed;

    final LocalPreconditioner preconditioner;
    final Reduction reduction;
    final Tuning tuning;
    final boolean simd;
    final boolean preconditioned;

    private final Rank rank;
    private final Layout layout;
    private final IntUnaryOperator rowAt;
    private final List<double[]> vectors = new ArrayList<>();

    Workspace(Rank rank, LocalSystem system, Tuning tuning) {
        this(
                rank,
                system.layout(),
                system::rowAt,
                system.block(),
                system.transposed(),
                system.preconditioner(),
                tuning,
                system.kernels() == Kernels.SIMD,
                !system.preconditioner().equals(LocalPreconditioner.NONE));
    }

    private Workspace(
            Rank rank,
            Layout layout,
            IntUnaryOperator rowAt,
            Operator operator,
            Operator transposed,
            LocalPreconditioner preconditioner,
            Tuning tuning,
            boolean simd,
            boolean preconditioned) {
        this.rank = rank;
        this.layout = layout;
        this.rowAt = rowAt;
        this.operator = operator;
        this.transposed = transposed;
        this.preconditioner = preconditioner;
        this.reduction = rank.reduction();
        this.tuning = tuning;
        this.simd = simd;
        this.preconditioned = preconditioned;
    }

    /** {@return a workspace with no rows, in which a method can be made to see what it asks for} */
    static Workspace empty(Tuning tuning, boolean preconditioned) {
        Operator nothing = (x, y) -> {};
        return new Workspace(
                Rank.alone(1, 1),
                new Layout(0, 0),
                row -> row,
                nothing,
                nothing,
                LocalPreconditioner.NONE,
                tuning,
                false,
                preconditioned);
    }

    /** {@return a new vector, first touched by this rank} */
    double[] vector() {
        double[] vector = new double[layout.length()];
        vectors.add(vector);
        return vector;
    }

    /** {@return a vector for the preconditioned twin of another, which without a preconditioner is that same one} */
    double[] hat(double[] plain) {
        return preconditioned ? vector() : plain;
    }

    double[][] vectors(int count) {
        double[][] several = new double[count][];
        Arrays.setAll(several, i -> vector());
        return several;
    }

    int vectorCount() {
        return vectors.size();
    }

    /** Zeroes every vector, padding included, where a failed iteration may have left a NaN. */
    void clear() {
        for (int i = 0; i < vectors.size(); i++) {
            zero(vectors.get(i));
        }
    }

    /**
     * {@return a fused pass}
     *
     * @param sums the dot products that the kernel adds to; each run starts them at zero
     * @param streams how many vectors it reads, plus how many it writes
     */
    Pass pass(Pass.Kernel kernel, double[] sums, int streams, int flopsPerRow) {
        return new Pass(rank, layout, kernel, sums, streams, flopsPerRow);
    }

    Pass pass(Pass.Kernel kernel, int streams, int flopsPerRow) {
        return pass(kernel, NO_SUMS, streams, flopsPerRow);
    }

    /** {@return a pass whose cost is given each time that it runs} */
    Pass pass(Pass.Kernel kernel, double[] sums) {
        return pass(kernel, sums, 0, 0);
    }

    /** Sets hat to the preconditioned in, and out to A times that. */
    void multiplyPreconditioned(double[] in, double[] hat, double[] out) {
        preconditioner.apply(in, hat);
        operator.multiply(hat, out);
    }

    void zero(double[] x) {
        Arrays.fill(x, 0);
        charge(1, 0);
    }

    /** Fills a vector with numbers between -1 and 1, seeded by row so that they do not depend on the rank count. */
    void random(double[] out, int seed) {
        for (int row = 0; row < layout.rows(); row++) {
            out[Layout.FIRST + row] =
                    2 * new SplittableRandom((long) seed << Integer.SIZE | rowAt.applyAsInt(row)).nextDouble() - 1;
        }
        charge(1, 0);
    }

    void copy(double[] x, double[] out) {
        System.arraycopy(x, Layout.FIRST, out, Layout.FIRST, layout.rows());
        charge(2, 0);
    }

    /** Sets out to a x. */
    void scale(double a, double[] x, double[] out) {
        for (int i = Layout.FIRST, end = layout.end(); i < end; i++) {
            out[i] = a * x[i];
        }
        charge(2, 1);
    }

    /** Sets out to x + a y. */
    void add(double[] x, double a, double[] y, double[] out) {
        for (int i = Layout.FIRST, end = layout.end(); i < end; i++) {
            out[i] = x[i] + a * y[i];
        }
        charge(3, 2);
    }

    /** {@return this rank's share of a dot product} */
    double dot(double[] x, double[] y) {
        double even = 0;
        double odd = 0;
        int i = Layout.FIRST;
        int end = layout.end();
        for (; i + 1 < end; i += 2) {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }
        charge(2, 2);
        return even + odd + (i < end ? x[i] * y[i] : 0);
    }

    private void charge(int streams, int flopsPerRow) {
        rank.worked(Phase.VECTOR, (double) streams * Double.BYTES * layout.rows(), 0);
        rank.count(Count.FLOPS_PER_ROW, flopsPerRow);
    }
}
