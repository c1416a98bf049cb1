package org.pipekrylov.internal.solver.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;

/** The classical methods in their plainest serial form, with or without Jacobi, as references. */
record Textbook(SparseMatrix a, boolean jacobi) {
    /** {@code P_CR} stands for classical conjugate residuals, which the product does not have. */
    double[] iterate(Method parent, double[] b, int iterations) {
        return switch (parent) {
            case BICGSTAB -> bicgstab(b, iterations);
            case CG, P_CR -> conjugate(b, iterations, parent == Method.P_CR);
            case P_BICGSAFE -> bicgsafe(b, iterations);
            case GMRES -> leastResidual(b, iterations);
            default -> throw new IllegalArgumentException(parent + " is not classical");
        };
    }

    static double largest(double[] x) {
        return Arrays.stream(x).map(Math::abs).max().orElseThrow();
    }

    private double[] bicgstab(double[] b, int iterations) {
        double[] x = new double[b.length];
        double[] r = b;
        double[] p = b;
        for (int i = 0; i < iterations; i++) {
            double[] s = a.multiply(solve(p));
            double alpha = dot(b, r) / dot(b, s);
            double[] q = add(r, -alpha, s);
            double[] y = a.multiply(solve(q));
            double omega = dot(q, y) / dot(y, y);
            x = add(add(x, alpha, solve(p)), omega, solve(q));
            double[] next = add(q, -omega, y);
            p = add(next, alpha / omega * dot(b, next) / dot(b, r), add(p, -omega, s));
            r = next;
        }
        return x;
    }

    /** The blocking parent of p-BiCGSafe, which takes every product afresh. */
    private double[] bicgsafe(double[] b, int iterations) {
        double[] zero = new double[b.length];
        double[] d = zero;
        double[] r = b;
        double[] p = zero;
        double[] u = zero;
        double[] t = zero;
        double[] z = zero;
        double[] y = zero;
        double ratio = 0;
        for (int i = 0; i < iterations; i++) {
            double[] s = a.multiply(solve(r));
            double beta = ratio * dot(b, r);
            double alpha = dot(b, r) / (dot(b, s) + beta * dot(b, t));
            double determinant = dot(s, s) * dot(y, y) - dot(s, y) * dot(s, y);
            double zeta =
                    i == 0 ? dot(s, r) / dot(s, s) : (dot(y, y) * dot(s, r) - dot(s, y) * dot(y, r)) / determinant;
            double eta = i == 0 ? 0 : (dot(s, s) * dot(y, r) - dot(s, y) * dot(s, r)) / determinant;
            ratio = alpha / (zeta * dot(b, r));
            p = add(r, beta, add(p, -1, u));
            double[] o = a.multiply(solve(p));
            u = add(add(zero, zeta, o), eta, add(y, beta, u));
            t = add(o, -1, a.multiply(solve(u)));
            z = add(add(add(zero, zeta, r), eta, z), -alpha, u);
            y = a.multiply(solve(z));
            d = add(add(d, alpha, p), 1, z);
            r = add(b, -1, a.multiply(solve(d)));
        }
        return solve(d);
    }

    private double[] conjugate(double[] b, int iterations, boolean residuals) {
        double[] x = new double[b.length];
        double[] r = b;
        double[] p = x;
        double before = 1;
        for (int i = 0; i < iterations; i++) {
            double[] u = solve(r);
            double gamma = dot(u, residuals ? a.multiply(u) : r);
            p = add(u, gamma / before, p);
            double[] s = a.multiply(p);
            double alpha = gamma / dot(s, residuals ? solve(s) : p);
            x = add(x, alpha, p);
            r = add(r, -alpha, s);
            before = gamma;
        }
        return x;
    }

    /** GMRES by its definition: least squares over the Krylov space. */
    private double[] leastResidual(double[] b, int iterations) {
        double[][] directions = new double[iterations][];
        DMatrixRMaj images = new DMatrixRMaj(b.length, iterations);
        double[] power = b;
        for (int j = 0; j < iterations; j++) {
            directions[j] = solve(add(new double[b.length], 1 / largest(power), power));
            power = a.multiply(directions[j]);
            for (int i = 0; i < b.length; i++) {
                images.set(i, j, power[i]);
            }
        }
        DMatrixRMaj weights = new DMatrixRMaj(iterations, 1);
        CommonOps_DDRM.solve(images, new DMatrixRMaj(b), weights);
        double[] x = new double[b.length];
        for (int j = 0; j < iterations; j++) {
            x = add(x, weights.get(j), directions[j]);
        }
        return x;
    }

    private double[] solve(double[] r) {
        return IntStream.range(0, r.length)
                .mapToDouble(i -> jacobi ? r[i] / a.get(i, i) : r[i])
                .toArray();
    }

    private static double[] add(double[] x, double weight, double[] y) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] + weight * y[i])
                .toArray();
    }

    private static double dot(double[] x, double[] y) {
        return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
    }
}
