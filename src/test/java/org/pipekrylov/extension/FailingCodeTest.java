package org.pipekrylov.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Trial;

/** A user's code that throws, or calls back into its solver. */
class FailingCodeTest {
    private static final SparseMatrix A = Generators.poisson2d(8);
    private static final double[] B = Systems.vector(1, A.rows());
    private static final LocalOperator IDENTITY = (x, y) -> System.arraycopy(x, 0, y, 0, y.length);

    static Stream<Arguments> failures() {
        return Stream.of(new IllegalStateException(), new IOException(), new AssertionError(), new Throwable())
                .flatMap(thrown -> Stream.of(1, 2, 3).map(ranks -> Arguments.of(thrown, ranks)));
    }

    @AfterEach
    void noThreadIsLeft() {
        assertThat(Systems.rankThreads()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("failures")
    void whatIsThrownInASolveReachesTheCallerAndClosesTheSolver(Throwable thrown, int ranks) {
        Function<Block, LocalOperator> failing = onLastRank(() -> {
            throw Rethrow.unchecked(thrown);
        });
        for (Solver.Builder builder : List.of(
                Solver.builder(B.length, failing),
                Solver.builder(A).ownPreconditioner(failing),
                Solver.builder(A).method("mine", space -> methodThatThrows(space, thrown)))) {
            try (Solver solver = builder.ranks(ranks).prepare()) {
                assertThatThrownBy(() -> solver.solve(B)).isSameAs(thrown);
                assertThatThrownBy(() -> solver.solve(B)).hasMessage("the solver is closed");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("failures")
    void whatAFactoryThrowsReachesTheCallerAndAnUpdateChangesNothing(Throwable thrown, int ranks) {
        AtomicBoolean failing = new AtomicBoolean(true);
        Solver.Builder builder = Solver.builder(A).ranks(ranks).ownPreconditioner(block -> {
            if (failing.get() && isLast(block)) {
                throw Rethrow.unchecked(thrown);
            }
            return IDENTITY;
        });
        assertThatThrownBy(builder::prepare).isSameAs(thrown);
        failing.set(false);
        try (Solver solver = builder.prepare()) {
            double[] before = solver.solve(B).solution();
            failing.set(true);
            assertThatThrownBy(() -> solver.update(Meshes.changed(A, (row, column, value) -> 3 * value)))
                    .isSameAs(thrown);
            assertThat(solver.solve(B).solution()).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @MethodSource("failures")
    void whatAListenerThrowsReachesTheCallerAndTheSolverGoesOn(Throwable thrown, int ranks) {
        AtomicBoolean failing = new AtomicBoolean(true);
        try (Solver solver = Solver.builder(A)
                .ranks(ranks)
                .listener((iteration, residual) -> {
                    if (failing.get()) {
                        throw Rethrow.unchecked(thrown);
                    }
                })
                .prepare()) {
            assertThatThrownBy(() -> solver.solve(B)).isSameAs(thrown);
            failing.set(false);
            assertThat(solver.solve(B).converged()).isTrue();
        }
    }

    @Test
    void aLackOfMemoryInAnUpdateClosesTheSolver() {
        AtomicBoolean failing = new AtomicBoolean();
        try (Solver solver = Solver.builder(A)
                .ranks(2)
                .ownPreconditioner(block -> {
                    if (failing.get()) {
                        throw new OutOfMemoryError("mine");
                    }
                    return IDENTITY;
                })
                .prepare()) {
            failing.set(true);
            assertThatThrownBy(() -> solver.update(A)).hasMessage("mine");
            assertThatThrownBy(() -> solver.solve(B)).hasMessage("the solver is closed");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aCallBackIntoTheSolverIsRefused(int ranks) {
        Map<String, Consumer<Solver>> calls = Map.of(
                "close", Solver::close, "solve", solver -> solver.solve(B), "update", solver -> solver.update(A));
        calls.forEach((name, call) -> {
            AtomicReference<Solver> own = new AtomicReference<>();
            try (Solver solver = Solver.builder(A)
                    .ranks(ranks)
                    .ownPreconditioner(onLastRank(() -> assertThatIllegalStateException()
                            .isThrownBy(() -> call.accept(own.get()))
                            .withMessageEndingWith("not call " + name)))
                    .prepare()) {
                own.set(solver);
                assertThat(solver.solve(B).converged()).isTrue();
            }
        });
    }

    @Test
    void aTrialCannotBeClosedFromWithinEither() {
        AtomicReference<Trial> own = new AtomicReference<>();
        try (Trial trial = Testbed.builder()
                .build()
                .prepare(
                        Solver.builder(A).ranks(2).ownPreconditioner(onLastRank(() -> own.get()
                                .close())),
                        B)) {
            own.set(trial);
            assertThatIllegalStateException().isThrownBy(trial::solve).withMessageEndingWith("not call close");
        }
    }

    @Test
    void aNestedSolverMayBeUsedButMayNotCloseTheOuterOne() {
        AtomicReference<Solver> outer = new AtomicReference<>();
        AtomicBoolean closing = new AtomicBoolean();
        Solver.Builder builder = Solver.builder(A).ranks(2).tolerance(0.5);
        try (Solver inner = builder.ownPreconditioner(onLastRank(() -> {
                            if (closing.get()) {
                                outer.get().close();
                            }
                        }))
                        .prepare();
                Solver solver = builder.ownPreconditioner(onLastRank(() -> inner.solve(B)))
                        .prepare()) {
            outer.set(solver);
            assertThat(solver.solve(B).converged()).isTrue();
            closing.set(true);
            assertThatIllegalStateException().isThrownBy(() -> solver.solve(B)).withMessageEndingWith("not call close");
        }
    }

    private static boolean isLast(Block block) {
        return block.first() + block.rows() == B.length;
    }

    /** Returns the identity, which on the last rank first does something else. */
    private static Function<Block, LocalOperator> onLastRank(Runnable action) {
        return block -> (x, y) -> {
            if (isLast(block)) {
                action.run();
            }
            IDENTITY.apply(x, y);
        };
    }

    private static KrylovMethod methodThatThrows(Workspace space, Throwable thrown) {
        return new KrylovMethod(space) {
            @Override
            public void iterate(Monitor monitor) {
                throw Rethrow.unchecked(thrown);
            }

            @Override
            public void correction(Vector out) {
                throw new AssertionError("there is no iterate");
            }
        };
    }
}
