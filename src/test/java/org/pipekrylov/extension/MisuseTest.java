package org.pipekrylov.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;

/** A method that breaks the rules gets a message, on any number of ranks, and never a hang. */
class MisuseTest {
    /** Steepest descent in the residual, which does something of a test's choosing in its second iteration. */
    private static final class Descent extends KrylovMethod {
        final Vector x = space.vector("x");
        final Vector r = space.vector("r");
        final Vector s = space.vector("s");
        final Reduction dots = space.reduction("rs ss rr");
        final Reduction other = space.reduction("unused");
        final Pass products = space.pass("rs = dot(r, s); ss = dot(s, s); rr = dot(r, r)");
        final Pass step = space.pass("given alpha; x += alpha * r; r -= alpha * s");
        final BiPredicate<Descent, Monitor> goesOn;

        Descent(Workspace space, BiPredicate<Descent, Monitor> goesOn) {
            super(space);
            this.goesOn = goesOn;
        }

        @Override
        public void iterate(Monitor monitor) {
            space.copy(monitor.residual(), r);
            monitor.started();
            for (int iteration = 1; iteration != 2 || goesOn.test(this, monitor); iteration++) {
                space.multiply(r, s);
                products.run();
                dots.sum();
                step.run(dots.get("rs") / dots.get("ss"));
                if (!monitor.proceed(dots.get("rr"))) {
                    return;
                }
            }
        }

        @Override
        public void correction(Vector out) {
            space.copy(x, out);
        }
    }

    private static Result solve(int ranks, BiPredicate<Descent, Monitor> goesOn) {
        try (Solver solver = Solver.builder(Generators.ptp1(6))
                .method("descent", space -> new Descent(space, goesOn))
                .ranks(ranks)
                .prepare()) {
            return solver.solve(Systems.vector(1, 36));
        }
    }

    private static Arguments misuse(String message, BiConsumer<Descent, Monitor> action) {
        return Arguments.of(message, (BiPredicate<Descent, Monitor>) (method, monitor) -> {
            action.accept(method, monitor);
            return true;
        });
    }

    private static boolean first() {
        return Thread.currentThread().getName().endsWith("-0");
    }

    static Stream<Arguments> misuses() {
        return Stream.of(
                Arguments.of("unused has begun and is not ended when iterate returns", (BiPredicate<Descent, Monitor>)
                        (method, monitor) -> {
                            method.other.begin();
                            return false;
                        }),
                misuse("is not ended at a blocking reduction", (method, monitor) -> method.other.begin()),
                misuse("has not begun", (method, monitor) -> method.other.end()),
                misuse("keepInFlight", (method, monitor) -> List.of(method.other, method.dots)
                        .forEach(Reduction::begin)),
                misuse("read before its reduction has ended", (method, monitor) -> method.other.get("unused")),
                misuse("no sum 'sr'", (method, monitor) -> method.dots.get("sr")),
                misuse("takes 1 scalars, not 2", (method, monitor) -> method.step.run(1, 2)),
                misuse("while the method is constructed", (method, monitor) -> method.space.vector("late")),
                misuse(
                        "the vector that is multiplied, 'r'",
                        (method, monitor) -> method.space.multiply(method.r, method.r)),
                misuse("not of this rank's workspace", (method, monitor) -> method.space.zero(new Vector() {})),
                misuse("once it has said to stop", (method, monitor) -> monitor.proceed(0)),
                misuse("come in pairs", (method, monitor) -> monitor.beginUpkeep()),
                Arguments.of("the ranks disagree", (BiPredicate<Descent, Monitor>) (method, monitor) -> first()),
                misuse("the ranks disagree", (method, monitor) -> (first() ? method.other : method.dots).sum()),
                misuse("the ranks disagree", (method, monitor) -> monitor.proceed(first() ? 1 : 2)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("misuses")
    void misuseIsNamed(String message, BiPredicate<Descent, Monitor> goesOn) {
        for (int ranks : new int[] {2, 5}) {
            assertThatThrownBy(() -> solve(ranks, goesOn)).hasMessageContaining(message);
            assertThat(Systems.rankThreads()).isEmpty();
        }
    }

    @Test
    void aLoopThatNeverAsksTheMonitorIsEnded() {
        assertThatThrownBy(() -> solve(1, (method, monitor) -> {
                    while (true) {
                        method.other.sum();
                    }
                }))
                .hasMessageContaining("without asking the monitor");
    }

    @Test
    void aRankThatIsOnlySlowIsNoDeadlock() {
        Result result = solve(5, (method, monitor) -> {
            LockSupport.parkNanos(first() ? 2_500_000_000L : 0);
            return true;
        });
        assertThat(result.converged()).isTrue();
    }
}
