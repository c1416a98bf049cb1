package org.pipekrylov.internal.solver.method.cg;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;
import org.pipekrylov.internal.solver.method.basis.Spectrum;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * p(l)-CG (Cools, Cornelis and Vanroose 2019). A basis Z = V G runs l products ahead of Lanczos's V, so a reduction is
 * not needed until l iterations after it was posted. The bases between the two each have a short recurrence, which
 * keeps V accurate. The first l products are shifted by Chebyshev points of the estimated spectrum.
 *
 * <p>An iteration takes one reduction and one product, and l reductions are in flight. It keeps 3l + 4 vectors, and
 * three more with a preconditioner. It has no residual vector, so its stopping norm is that of M^-1, scaled to agree
 * with the 2-norm at the start. When G runs out of digits it restarts, which is routine.
 */
public final class DeepPipelinedCg extends KrylovMethod {
    /** Below this share of what it was subtracted from, a square is rounding error. */
    private static final double CANCELLED = 1e-14;

    private final Vector x = space.vector("x");
    private final Vector p = space.vector("p");
    private final Reduction start = space.reduction("ru rr");
    private final int depth;

    /** The latest of Z, and of U = M Z, newest first. */
    private final Vector[] z;

    private final Vector[] u;

    /** The latest two of each basis before Z, of which the first is V. */
    private final Vector[] newer;

    private final Vector[] older;
    private final String[] rows;
    private final Reduction column;
    private final Pass step;
    private final Spectrum.Estimator spectrum;

    /** The band of G, and the diagonals of Lanczos's matrix, with all indices modulo their length. */
    private final double[][] g;

    private final double[] gamma;
    private final double[] delta;
    private final double[] scalars;
    private double[] sigma = {};

    public DeepPipelinedCg(RankWorkspace space, int depth) {
        super(space);
        this.depth = depth;
        space.keepInFlight(depth);
        z = vectors("z", depth + 2);
        u = IntStream.range(0, 3).mapToObj(age -> space.hat("u" + age, z[age])).toArray(Vector[]::new);
        newer = vectors("newer", depth);
        older = vectors("older", depth);
        rows = IntStream.rangeClosed(0, depth)
                .mapToObj(age -> ("g" + age).intern())
                .toArray(String[]::new);
        column = space.reduction(String.join(" ", rows));
        step = space.pass(formulas());
        spectrum = new Spectrum.Estimator(
                space,
                new RightPreconditioned(space, p),
                Stream.of(newer, older, z).flatMap(Stream::of).toArray(Vector[]::new));
        g = new double[2 * depth + 2][2 * depth + 2];
        gamma = new double[g.length];
        delta = new double[g.length];
        scalars = new double[5 + depth];
    }

    /** On entry z0 and u0 hold the new products. Each older vector is overwritten with its basis's next. */
    private String formulas() {
        StringBuilder text = new StringBuilder("given overEta, zeta, gamma, last, overDelta");
        IntStream.range(0, depth).forEach(k -> text.append(", shift").append(k));
        text.append("\np = overEta * (newer0 - last * p); x += zeta * p\n");
        for (int k = 0; k < depth; k++) {
            String above = k + 1 < depth ? "newer" + (k + 1) : "z1";
            text.append("older# = overDelta * (ABOVE + shift# * newer# - last * older#)\n"
                    .replace("#", Integer.toString(k))
                    .replace("ABOVE", above));
        }
        text.append("z0 = overDelta * (z0 - gamma * z1 - last * z2); u0 = overDelta * (u0 - gamma * u1 - last * u2)\n");
        IntStream.rangeClosed(0, depth)
                .forEach(age -> text.append(rows[age] + " = dot(u0, " + (age < depth ? "z" + age + "); " : "older0)")));
        return text.toString();
    }

    @Override
    public void iterate(Monitor monitor) {
        sigma = spectrum.get().chebyshevPoints(depth);
        space.zero(p);
        space.copy(monitor.residual(), u[0]);
        double norm = beginCycle();
        monitor.started();
        while (monitor.positive(norm) && cycle(monitor, Math.sqrt(norm))) {
            monitor.beginUpkeep();
            drain(depth - 1);
            space.multiply(x, u[0]);
            space.add(monitor.residual(), -1, u[0], u[0]);
            norm = beginCycle();
            monitor.endUpkeep();
            if (!monitor.proceed(start.get("rr"))) {
                drain(norm > 0 && monitor.usable(norm) ? depth : 0);
                return;
            }
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }

    /** Takes the residual in u0, and returns its squared norm in M^-1. If that is usable, it fills the pipeline. */
    private double beginCycle() {
        space.precondition(u[0], z[0]);
        start.dot("ru", u[0], z[0]);
        start.dot("rr", u[0], u[0]);
        start.sum();
        double norm = start.get("ru");
        if (norm > 0 && Double.isFinite(norm)) {
            space.scale(1 / Math.sqrt(norm), u[0], u[0]);
            space.precondition(u[0], z[0]);
            for (int i = 0; i < depth; i++) {
                space.copy(z[0], newer[i]);
                space.zero(older[i]);
                multiplyNewest(sigma[i]);
                for (int age = 0; age <= i + 1; age++) {
                    column.dot(rows[age], u[0], z[age]);
                }
                column.begin();
            }
        }
        return norm;
    }

    /** Returns true, with one iteration not yet reported and l - 1 reductions in flight, if it must restart. */
    private boolean cycle(Monitor monitor, double firstZeta) {
        double toTwoNorm = start.get("rr") / start.get("ru");
        double zeta = firstZeta;
        double eta = 1;
        g[0][0] = 1;
        for (int a = 0; ; a++) {
            multiplyNewest(0);
            column.end();
            int c = a + 1;
            completeColumn(c);
            double last = a == 0 ? 0 : delta[at(a - 1)];
            double e = a < depth ? sigma[a] : gamma[at(a - depth)];
            double f = a < depth ? 1 : delta[at(a - depth)];
            gamma[at(a)] = (e * g(a, a) + f * g(a, c) - (a == 0 ? 0 : last * g(a - 1, a))) / g(a, a);
            delta[at(a)] = f * g(c, c) / g(a, a);
            eta = gamma[at(a)] - last / eta * last;
            // Only the first pivot is exact enough to prove the matrix indefinite.
            if (a == 0 ? !monitor.positive(eta) : !(eta > 0)) {
                if (a == 0) {
                    drain(depth - 1);
                }
                return a > 0;
            }
            boolean exhausted = !(delta[at(a)] > 0);
            advance(a, 1 / eta, zeta, last, exhausted ? 0 : 1 / delta[at(a)]);
            if (exhausted) {
                return true;
            }
            column.begin();
            zeta *= -delta[at(a)] / eta;
            if (!monitor.proceed(zeta * zeta * toTwoNorm)) {
                monitor.beginUpkeep();
                drain(depth);
                monitor.endUpkeep();
                return false;
            }
        }
    }

    private void multiplyNewest(double shift) {
        age(z);
        if (space.preconditioned()) {
            age(u);
        }
        space.multiply(z[1], u[0]);
        if (shift != 0) {
            space.add(u[0], -shift, u[1], u[0]);
        }
        space.precondition(u[0], z[0]);
    }

    /** Turns the products with vectors of Z, whose V was not yet known at the posting, into products with V. */
    private void completeColumn(int c) {
        int low = Math.max(0, c - 2 * depth);
        for (int j = low; j <= c; j++) {
            double value = j < c - depth ? g(c - depth, j + depth) : column.get(rows[c - j]);
            double whole = value;
            if (j > c - depth) {
                for (int k = low; k < j; k++) {
                    value -= g(k, j) * g(k, c);
                }
                value = j < c ? value / g(j, j) : value > CANCELLED * whole ? Math.sqrt(value) : 0;
            }
            g[at(j)][at(c)] = value;
        }
    }

    private void advance(int a, double overEta, double zeta, double last, double overDelta) {
        scalars[0] = overEta;
        scalars[1] = zeta;
        scalars[2] = gamma[at(a)];
        scalars[3] = last;
        scalars[4] = overDelta;
        for (int k = 0; k < depth; k++) {
            scalars[5 + k] = sigma[k] - gamma[at(a)];
        }
        step.run(scalars);
        for (int k = 0; k < depth; k++) {
            space.swap(newer[k], older[k]);
        }
    }

    private void drain(int reductions) {
        for (int each = 0; each < reductions; each++) {
            column.end();
        }
    }

    /** Makes each vector the next older one, and the oldest the room for a new one. */
    private void age(Vector[] basis) {
        for (int age = basis.length - 1; age > 0; age--) {
            space.swap(basis[age], basis[age - 1]);
        }
    }

    private Vector[] vectors(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(each -> space.vector(name + each))
                .toArray(Vector[]::new);
    }

    private double g(int row, int columnOfG) {
        return g[at(row)][at(columnOfG)];
    }

    private int at(int index) {
        return index % g.length;
    }
}
