package org.pipekrylov.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** What a user's method can ask for, beyond vectors, reductions and passes. */
class DeclaringTest {
    private static final SparseMatrix UNSYMMETRIC = Generators.convdiff3d(6);
    private static final double[] B = Systems.vector(1, UNSYMMETRIC.rows());

    /** Fletcher's BiCG, which converges only if both transposes are right. */
    private static final class BiCg extends KrylovMethod {
        final Vector x = space.vector("x");
        final Vector r = space.vector("r");
        final Vector p = space.vector("p");
        final Vector z = space.vector("z");
        final Vector rt = space.vector("rt");
        final Vector pt = space.vector("pt");
        final Vector zt = space.vector("zt");
        final Reduction dots = space.reduction("rho sigma rr");
        final Pass directions = space.pass("given beta; p = z + beta * p; pt = zt + beta * pt");
        final Pass step = space.pass("given alpha; x += alpha * p; r -= alpha * z; rt -= alpha * zt; rr = dot(r, r)");

        BiCg(Workspace space) {
            super(space);
            space.requireTranspose();
        }

        @Override
        public void iterate(Monitor monitor) {
            space.copy(monitor.residual(), r);
            monitor.shadow(rt);
            monitor.started();
            double rho = 1;
            do {
                space.precondition(r, z);
                space.preconditionTransposed(rt, zt);
                dots.dot("rho", rt, z);
                dots.sum();
                directions.run(dots.get("rho") / rho);
                rho = dots.get("rho");
                space.multiply(p, z);
                space.multiplyTransposed(pt, zt);
                dots.dot("sigma", pt, z);
                dots.sum();
                step.run(rho / dots.get("sigma"));
                dots.sum();
            } while (monitor.proceed(dots.get("rr")));
        }

        @Override
        public void correction(Vector out) {
            space.copy(x, out);
        }
    }

    /** Declares and does what a test says, and solves nothing. */
    private static final class Probe extends KrylovMethod {
        final Vector u = space.vector("u");
        final Vector v = space.vector("v");
        final Reduction dots = space.reduction("uu uv");
        final BiConsumer<Probe, Monitor> action;

        Probe(Workspace space, Consumer<Workspace> declaration, BiConsumer<Probe, Monitor> action) {
            super(space);
            this.action = action;
            declaration.accept(space);
        }

        @Override
        public void iterate(Monitor monitor) {
            action.accept(this, monitor);
        }

        @Override
        public void correction(Vector out) {
            space.zero(out);
        }
    }

    private static Solver.Builder probe(
            SparseMatrix a, Consumer<Workspace> declaration, BiConsumer<Probe, Monitor> action) {
        return Solver.builder(a).method("probe", space -> new Probe(space, declaration, action));
    }

    private static void solve(Solver.Builder builder) {
        try (Solver solver = builder.prepare()) {
            solver.solve(B);
        }
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void aMethodWithTransposesSolvesWithEveryPreconditioner(Preconditioner preconditioner) {
        Solver.Builder builder = Solver.builder(UNSYMMETRIC)
                .method("bicg", BiCg::new)
                .preconditioner(preconditioner)
                .tolerance(1e-10)
                .ranks(3);
        assertThat(Systems.solved(builder, UNSYMMETRIC, B).iterations()).isLessThan(60);
    }

    @Test
    void aTransposeMustBeDeclaredAndCannotBeThatOfOwnCode() {
        assertThatThrownBy(() -> solve(probe(
                        UNSYMMETRIC,
                        space -> {},
                        (probe, monitor) -> probe.space.multiplyTransposed(probe.u, probe.v))))
                .hasMessageContaining("must call requireTranspose");
        assertThatThrownBy(() -> solve(
                        Solver.builder(UNSYMMETRIC).method("bicg", BiCg::new).ownPreconditioner(block -> (x, y) -> {})))
                .hasMessageContaining("bicg needs a transpose");
    }

    @Test
    void aMethodForSymmetricMatricesRefusesOthers() {
        solve(probe(Generators.poisson3d(6), Workspace::requireSymmetric, (probe, monitor) -> {}));
        assertThatThrownBy(() -> solve(probe(UNSYMMETRIC, Workspace::requireSymmetric, (probe, monitor) -> {})))
                .hasMessageContaining("probe needs a symmetric matrix");
    }

    @Test
    void furtherShadowVectorsDifferFromEachOtherAndAfterAFailureButNotWithTheRanks() {
        double[] onOne = shadowProducts(1);
        assertThat(shadowProducts(5)).containsExactly(onOne, within(1e-10));
        assertThat(onOne[0]).isCloseTo(UNSYMMETRIC.rows() / 3.0, within(15.0));
        assertThat(Math.abs(onOne[1])).isLessThan(onOne[0] / 4);
        assertThat(onOne[2]).isNotEqualTo(onOne[0]);
        assertThatThrownBy(
                        () -> solve(probe(UNSYMMETRIC, space -> {}, (probe, monitor) -> monitor.shadow(-1, probe.u))))
                .hasMessageContaining("from 0 to 1000, not -1");
    }

    @Test
    void aParameterHasItsDefaultOrTheValueGiven() {
        double[] found = new double[2];
        Consumer<Workspace> declaration = space -> {
            found[0] = space.parameter("s", 4);
            found[1] = space.parameter("angle", 0.7);
        };
        Solver.Builder builder = probe(UNSYMMETRIC, declaration, (probe, monitor) -> {});
        solve(builder);
        assertThat(found).containsExactly(4, 0.7);
        solve(builder.parameter("s", 2));
        assertThat(found).containsExactly(2, 0.7);
        assertThatThrownBy(() -> solve(builder.parameter("s", 2.5)))
                .hasMessageContaining("s must be a whole number, not 2.5");
        assertThatThrownBy(() -> solve(builder.parameter("s", 2).parameter("t", 1)))
                .hasMessage("probe has no parameter 't'; it has angle, s");
        assertThatThrownBy(() -> builder.parameter("s", Double.NaN)).hasMessageContaining("must be finite");
    }

    /** Returns (u,u) and (u,v) of the second and third shadow vector, in the first cycle and in the next. */
    private static double[] shadowProducts(int ranks) {
        double[] found = new double[20];
        ThreadLocal<int[]> place = ThreadLocal.withInitial(() -> new int[1]);
        solve(probe(UNSYMMETRIC, space -> {}, (probe, monitor) -> {
                    monitor.shadow(1, probe.u);
                    monitor.shadow(2, probe.v);
                    probe.dots.dot("uu", probe.u, probe.u);
                    probe.dots.dot("uv", probe.u, probe.v);
                    probe.dots.sum();
                    found[place.get()[0]++] = probe.dots.get("uu");
                    found[place.get()[0]++] = probe.dots.get("uv");
                })
                .ranks(ranks));
        return Arrays.copyOf(found, 4);
    }
}
