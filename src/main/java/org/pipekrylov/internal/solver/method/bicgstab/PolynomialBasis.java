package org.pipekrylov.internal.solver.method.bicgstab;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.pipekrylov.internal.solver.method.basis.Spectrum;

/** The recurrence y[j+1] = ((B - theta[j]) y[j] - psi[j] y[j-1]) / gamma, by which an s-step basis grows. */
final class PolynomialBasis {
    /** The least gamma, beside the spectral radius. A spectrum that is nearly a point would otherwise blow noise up. */
    private static final double LEAST_WIDTH = 1e-3;

    final double[] theta;
    final double[] psi;
    final double gamma;

    PolynomialBasis(boolean newton, Spectrum spectrum, int degree) {
        theta = new double[degree];
        psi = new double[degree];
        if (!newton) {
            gamma = spectrum.radius();
            return;
        }
        gamma = Math.max(spectrum.width() / 4, LEAST_WIDTH * spectrum.radius());
        List<Complex_F64> roots = spectrum.inLejaOrder();
        for (int j = 0, next = 0; j < degree; j++, next++) {
            Complex_F64 root = roots.get(next % roots.size());
            theta[j] = root.real;
            if (root.imaginary != 0 && j + 1 < degree) {
                // A complex pair, in real arithmetic.
                theta[++j] = root.real;
                psi[j] = -root.imaginary * root.imaginary / gamma;
            }
        }
    }

    /** Does to coordinates what B does to vectors, for two chains of vectors of which the second starts at split. */
    void multiply(double[] in, int split, double[] out) {
        Arrays.fill(out, 0);
        for (int column = 0; column < in.length - 1; column++) {
            if (column != split - 1) {
                int j = column < split ? column : column - split;
                out[column] += theta[j] * in[column];
                out[column + 1] += gamma * in[column];
                if (j > 0) {
                    out[column - 1] += psi[j] * in[column];
                }
            }
        }
    }
}
