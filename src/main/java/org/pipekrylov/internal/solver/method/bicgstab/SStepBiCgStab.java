package org.pipekrylov.internal.solver.method.bicgstab;

import java.util.Arrays;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.method.basis.BasisKernels;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;
import org.pipekrylov.internal.solver.method.basis.Spectrum;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * s-step CA-BiCGStab (Carson, Knight and Demmel 2013), on B = A M^-1. It builds a basis Y for all that s iterations can
 * reach, reduces its Gram matrix once, and then iterates on coordinates in that basis without communicating.
 *
 * <p>A block of s iterations takes one blocking reduction and 4s - 1 products, each with its own halo. It keeps 4s + 5
 * vectors, and one more with a preconditioner. A block ends early once the Gram matrix has no digits left to give.
 */
public final class SStepBiCgStab extends KrylovMethod {
    /** A squared norm this small beside the terms that it was summed from is mostly cancellation. */
    private static final double TRUSTED = 1e-10;

    private static final double SMALL_OMEGA = 0.25;

    private final RankWorkspace basisSpace;
    private final RightPreconditioned b;
    private final BasisKernels kernels;
    private final boolean newton;
    private final int steps;

    /** The 2s + 1 vectors grown from p, and from {@link #firstOfR} on the 2s grown from r. */
    private final Vector[] y;

    private final int firstOfR;
    private final Vector d;
    private final Vector r0;
    private final Vector nextP;
    private final Vector nextR;

    /** The lower triangle of the Gram matrix by rows, and then the products with r0. */
    private final double[] gram;

    /** The coordinates of p, r, q, the correction, B p and B q. */
    private final double[] p;

    private final double[] r;
    private final double[] q;
    private final double[] e;
    private final double[] bp;
    private final double[] bq;

    private final double[] weights = new double[2];
    private final VectorSweep grow;
    private final VectorSweep dotAll;
    private final VectorSweep recover;
    private final Spectrum.Estimator spectrum;
    private double beta;
    private int growing;
    private int terms;
    private double scale;
    private double residualSquared;

    /** The basis is of Newton's polynomials, or else of monomials. */
    public SStepBiCgStab(RankWorkspace space, int steps, boolean newton) {
        super(space);
        basisSpace = space;
        this.newton = newton;
        b = new RightPreconditioned(space);
        kernels = new BasisKernels(space);
        this.steps = steps;
        int size = 4 * steps + 1;
        y = space.vectors(size);
        firstOfR = 2 * steps + 1;
        d = space.vectors(1)[0];
        r0 = space.vectors(1)[0];
        nextP = space.vectors(1)[0];
        nextR = space.vectors(1)[0];
        gram = space.sums(rowStart(size + 1) - 1);
        spectrum = new Spectrum.Estimator(space, b, Arrays.copyOf(y, firstOfR));
        p = new double[size];
        r = new double[size];
        q = new double[size];
        e = new double[size];
        bp = new double[size];
        bq = new double[size];
        grow = space.sweep((from, to) ->
                kernels.combine(y[growing], scale, y[growing], y, growing - terms, weights, terms, from, to));
        dotAll = space.sweep(this::dotAll, gram);
        recover = space.sweep(this::recover);
    }

    @Override
    public void iterate(Monitor monitor) {
        PolynomialBasis basis = new PolynomialBasis(newton, spectrum.get(), 2 * steps);
        space.copy(monitor.residual(), y[0]);
        space.copy(monitor.residual(), y[firstOfR]);
        monitor.shadow(r0);
        monitor.started();
        for (boolean more = true; more; ) {
            growChain(basis, 0, firstOfR);
            growChain(basis, firstOfR, y.length);
            dotAll.run(y.length + 1, 2 * gram.length);
            basisSpace.sum(gram, gram, gram.length);
            int taken = iterateOnCoordinates(basis, monitor);
            if (taken == 0) {
                return;
            }
            recover.run(y.length + 4, 6 * y.length);
            space.swap(y[0], nextP);
            space.swap(y[firstOfR], nextR);
            // A beta of zero is no breakdown here: rho may have cancelled, and the next block takes it afresh.
            more = monitor.proceed(residualSquared, taken) && Double.isFinite(beta);
        }
    }

    @Override
    public void correction(Vector out) {
        b.toSolution(d, out);
    }

    private void growChain(PolynomialBasis basis, int first, int end) {
        scale = 1 / basis.gamma;
        for (growing = first + 1; growing < end; growing++) {
            int j = growing - first - 1;
            b.multiply(y[growing - 1], y[growing]);
            terms = basis.psi[j] != 0 ? 2 : basis.theta[j] != 0 ? 1 : 0;
            weights[0] = -scale * (terms == 2 ? basis.psi[j] : basis.theta[j]);
            weights[1] = -scale * basis.theta[j];
            grow.run(2 + terms, 1 + 2 * terms);
        }
    }

    /** BiCGStab itself, on vectors of 4s + 1 coordinates. Returns how many iterations it took. */
    private int iterateOnCoordinates(PolynomialBasis basis, Monitor monitor) {
        Arrays.fill(p, 0);
        Arrays.fill(r, 0);
        Arrays.fill(e, 0);
        p[0] = 1;
        r[firstOfR] = 1;
        int most = Math.min(steps, monitor.remaining());
        for (int taken = 1; ; taken++) {
            basis.multiply(p, firstOfR, bp);
            double rho = shadowProduct(r);
            double alpha = rho / shadowProduct(bp);
            add(r, -alpha, bp, q);
            basis.multiply(q, firstOfR, bq);
            double qq = product(q, q);
            double yy = product(bq, bq);
            if (!monitor.usable(alpha) || (taken > 1 && !(trusted(qq, q) && trusted(yy, bq)))) {
                return taken - 1;
            }
            double omega = Omega.of(product(q, bq), yy, qq);
            if (omega == 0 && qq > 0) {
                // (y,y) has cancelled even in the first step. Any omega but 0 lets BiCG go on, so take a safe one.
                omega = SMALL_OMEGA / basis.gamma;
            }
            add(e, alpha, p, e);
            add(e, omega, q, e);
            add(q, -omega, bq, r);
            beta = (alpha / omega) * (shadowProduct(r) / rho);
            for (int i = 0; i < p.length; i++) {
                p[i] = r[i] + beta * (p[i] - omega * bp[i]);
            }
            residualSquared = product(r, r);
            if (taken == most || !trusted(residualSquared, r) || monitor.reached(residualSquared)) {
                return taken;
            }
        }
    }

    private void dotAll(int from, int to) {
        for (int row = 0; row < y.length; row++) {
            kernels.dots(y[row], y, 0, row + 1, gram, rowStart(row), from, to);
        }
        kernels.dots(r0, y, 0, y.length, gram, rowStart(y.length), from, to);
    }

    private void recover(int from, int to) {
        kernels.combine(d, 1, d, y, 0, e, y.length, from, to);
        kernels.combine(nextR, 0, r0, y, 0, r, y.length, from, to);
        kernels.combine(nextP, 0, r0, y, 0, p, y.length, from, to);
    }

    /** Returns the dot product of the two vectors with these coordinates. */
    private double product(double[] left, double[] right) {
        double sum = 0;
        for (int row = 0; row < left.length; row++) {
            int start = rowStart(row);
            for (int column = 0; column < row; column++) {
                sum += gram[start + column] * (left[row] * right[column] + left[column] * right[row]);
            }
            sum += gram[start + row] * left[row] * right[row];
        }
        return sum;
    }

    private double shadowProduct(double[] coordinates) {
        double sum = 0;
        for (int i = 0; i < coordinates.length; i++) {
            sum += gram[rowStart(y.length) + i] * coordinates[i];
        }
        return sum;
    }

    private boolean trusted(double square, double[] coordinates) {
        double terms = 0;
        for (int i = 0; i < coordinates.length; i++) {
            terms += Math.abs(coordinates[i]) * Math.sqrt(gram[rowStart(i) + i]);
        }
        return square > TRUSTED * terms * terms;
    }

    private static void add(double[] x, double weight, double[] term, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = x[i] + weight * term[i];
        }
    }

    private static int rowStart(int row) {
        return row * (row + 1) / 2;
    }
}
