package org.pipekrylov.internal.solver.method.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.Eigenvalues;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * Ritz values of B, from which the s-step and deep pipelined methods take their shifts. They come from a seeded vector
 * and not from a residual, so a solver finds them once and no solve depends on an earlier one.
 */
public final class Spectrum {
    /** A subdiagonal this small beside its column means that the space is invariant. */
    private static final double INVARIANT = 1e-10;

    /** One of each complex pair: that with the positive imaginary part. */
    private final List<Complex_F64> values;

    private Spectrum(List<Complex_F64> values) {
        this.values = values;
    }

    /** Finds a solver's spectrum when it is first asked for. It is made with the method, whose vectors it borrows. */
    public static final class Estimator {
        private final RankWorkspace space;
        private final Vector[] vectors;
        private final Arnoldi arnoldi;
        private @Nullable Spectrum known;

        public Estimator(RankWorkspace space, RightPreconditioned b, Vector[] vectors) {
            this.space = space;
            this.vectors = vectors;
            this.arnoldi = new Arnoldi(space, b, vectors);
            space.onForget(() -> known = null);
        }

        public Spectrum get() {
            if (known == null) {
                known = estimate(space, arnoldi, vectors);
            }
            return known;
        }
    }

    /** Takes an Arnoldi step for each of the given vectors but one, and leaves them zero. */
    private static Spectrum estimate(RankWorkspace space, Arnoldi arnoldi, Vector[] vectors) {
        int most = vectors.length - 1;
        space.random(vectors[0], -1);
        double[] column = new double[most + 1];
        column[0] = space.dot(vectors[0], vectors[0]);
        space.sum(column, column, 1);
        space.scale(1 / Math.sqrt(column[0]), vectors[0], vectors[0]);
        DMatrixRMaj h = new DMatrixRMaj(most + 1, most);
        int steps = 0;
        for (boolean grows = true; grows && steps < most; steps++) {
            arnoldi.step(steps, column);
            double size = 0;
            for (int row = 0; row <= steps + 1; row++) {
                h.set(row, steps, column[row]);
                size = Math.max(size, Math.abs(column[row]));
            }
            grows = column[steps + 1] > INVARIANT * size;
        }
        Arrays.stream(vectors).forEach(space::zero);
        return new Spectrum(Eigenvalues.of(h, steps));
    }

    /** {@return the largest modulus, or 1 if that is zero} */
    public double radius() {
        double radius =
                values.stream().mapToDouble(Complex_F64::getMagnitude).max().orElse(0);
        return radius > 0 ? radius : 1;
    }

    /** {@return the largest distance between two values} */
    public double width() {
        double width = 0;
        for (Complex_F64 a : values) {
            for (Complex_F64 other : values) {
                width = Math.max(width, Math.hypot(a.real - other.real, a.imaginary + other.imaginary));
            }
        }
        return width;
    }

    /** {@return the zeros of a Chebyshev polynomial on the range of the real parts} */
    public double[] chebyshevPoints(int count) {
        double low = values.stream().mapToDouble(value -> value.real).min().orElseThrow();
        double high = values.stream().mapToDouble(value -> value.real).max().orElseThrow();
        return IntStream.range(0, count)
                // From both ends in turn, so that no stretch of the product grows large.
                .map(i -> i % 2 == 0 ? i / 2 : count - 1 - i / 2)
                .mapToDouble(i -> (low + high) / 2 + (high - low) / 2 * StrictMath.cos((i + 0.5) * Math.PI / count))
                .toArray();
    }

    /** {@return the values, each as far as can be from those before it and their conjugates (Leja's order)} */
    public List<Complex_F64> inLejaOrder() {
        List<Complex_F64> left = new ArrayList<>(values);
        List<Complex_F64> ordered = new ArrayList<>();
        while (!left.isEmpty()) {
            int farthest = 0;
            for (int i = 1; i < left.size(); i++) {
                farthest = distance(left.get(i), ordered) > distance(left.get(farthest), ordered) ? i : farthest;
            }
            ordered.add(left.remove(farthest));
        }
        return ordered;
    }

    private double distance(Complex_F64 value, List<Complex_F64> earlier) {
        double product = earlier.isEmpty() ? value.getMagnitude() : 1;
        double radius = radius();
        for (Complex_F64 other : earlier) {
            product *= Math.hypot(value.real - other.real, value.imaginary - other.imaginary) / radius;
            if (other.imaginary != 0) {
                product *= Math.hypot(value.real - other.real, value.imaginary + other.imaginary) / radius;
            }
        }
        return product;
    }
}
