package org.pipekrylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

class SolverTest {
    private static final SparseMatrix A = Generators.ptp1(20);
    private static final double[] B = Systems.vector(1, A.rows());

    /** Restarted GMRES makes no progress on a cyclic shift, and is given for ever to try. */
    private static Solver.Builder endless() {
        int size = 200_000;
        int[] rows = IntStream.range(0, size).toArray();
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        int[] columns = IntStream.of(rows).map(row -> (row + 1) % size).toArray();
        return Solver.builder(SparseMatrix.fromTriplets(size, size, rows, columns, ones))
                .method(Method.GMRES)
                .restart(2)
                .maxIterations(Integer.MAX_VALUE);
    }

    private static double[] firstUnitVector() {
        double[] b = new double[200_000];
        b[0] = 1;
        return b;
    }

    @AfterEach
    void noThreadIsLeft() {
        assertThat(Systems.rankThreads()).isEmpty();
    }

    @Test
    void reusesItsRanksSleepsBetweenSolvesAndChangesNoInput() {
        try (Solver solver = Solver.builder(A)
                .preconditioner(Preconditioner.ILU0)
                .ranks(2)
                .tolerance(1e-9)
                .prepare()) {
            List<Thread> threads = Systems.rankThreads();
            double[] b = B.clone();
            double[] guess = Systems.vector(2, A.rows());
            Result first = solver.solve(b);
            Result guessed = solver.solve(b, guess);
            assertThat(b).isEqualTo(B);
            assertThat(guess).isEqualTo(Systems.vector(2, A.rows()));
            assertThat(solver.solve(b).solution()).isEqualTo(first.solution());
            assertThat(guessed.converged()).isTrue();
            assertThat(guessed.hint()).isEmpty();
            assertThat(guessed.relativeResidual())
                    .isLessThanOrEqualTo(1e-9)
                    .isCloseTo(Systems.relativeResidual(A, B, guessed.solution()), withinPercentage(1e-6));
            assertThat(Systems.rankThreads()).hasSize(2).containsExactlyInAnyOrderElementsOf(threads);
            // A rank that spun while idle would never get here, and the test would time out.
            while (!threads.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING)) {
                assertThat(Thread.interrupted()).isFalse();
            }
        }
    }

    @Test
    void theListenerHearsEveryIterationOnTheCallersThread() {
        List<Integer> heard = new ArrayList<>();
        Thread caller = Thread.currentThread();
        double[] last = new double[1];
        try (Solver solver = Solver.builder(A)
                .method(Method.P_BICGSTAB)
                .listener((iteration, residual) -> {
                    assertThat(Thread.currentThread()).isSameAs(caller);
                    heard.add(iteration);
                    last[0] = residual;
                })
                .prepare()) {
            Result result = solver.solve(B);
            assertThat(heard)
                    .isEqualTo(IntStream.rangeClosed(1, result.iterations())
                            .boxed()
                            .toList());
            assertThat(last[0]).isCloseTo(result.relativeResidual(), withinPercentage(1));
        }
    }

    @Test
    void aListenerCanCancelAndTheSolverGoesOn() {
        AtomicReference<Solver> self = new AtomicReference<>();
        try (Solver solver =
                endless().listener((iteration, residual) -> self.get().cancel()).prepare()) {
            self.set(solver);
            Result result = solver.solve(firstUnitVector());
            assertThat(result.status()).isEqualTo(Status.CANCELLED);
            assertThat(result.relativeResidual()).isLessThanOrEqualTo(1);
            double[] ones = new double[200_000];
            Arrays.fill(ones, 1);
            assertThat(solver.solve(ones).converged()).isTrue();
        }
    }

    @Test
    void aCancelBetweenSolvesDoesNothing() {
        try (Solver solver = Solver.builder(A).prepare()) {
            solver.cancel();
            assertThat(solver.solve(B).converged()).isTrue();
        }
    }

    @Test
    void anInterruptCancelsAndStaysSet() {
        try (Solver solver = endless().prepare()) {
            Thread.currentThread().interrupt();
            assertThat(solver.solve(firstUnitVector()).status()).isEqualTo(Status.CANCELLED);
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void closingFromAnotherThreadEndsTheSolve() {
        CompletableFuture<Integer> running = new CompletableFuture<>();
        Solver solver = endless()
                .listener((iteration, residual) -> running.complete(iteration))
                .prepare();
        CompletableFuture<Result> result = CompletableFuture.supplyAsync(() -> solver.solve(firstUnitVector()));
        running.join();
        solver.close();
        assertThat(result.join().status()).isEqualTo(Status.CANCELLED);
        assertThatThrownBy(() -> solver.solve(B)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void whatAListenerThrowsReachesTheCaller() {
        AtomicReference<Solver> self = new AtomicReference<>();
        try (Solver solver =
                endless().listener((iteration, residual) -> self.get().close()).prepare()) {
            self.set(solver);
            assertThatThrownBy(() -> solver.solve(firstUnitVector())).hasMessageContaining("not call close");
        }
    }

    /** A lone rank runs on the caller's thread. */
    @Test
    void oneRankCanBeInterruptedToo() {
        try (Solver solver = endless().ranks(1).prepare()) {
            Thread.currentThread().interrupt();
            assertThat(solver.solve(firstUnitVector()).status()).isEqualTo(Status.CANCELLED);
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void twoSolversRunAtOnce() {
        Supplier<double[]> task = () -> {
            try (Solver solver = Solver.builder(A).ranks(2).prepare()) {
                return IntStream.range(0, 20)
                        .mapToObj(repeat -> solver.solve(B).solution())
                        .toList()
                        .get(19);
            }
        };
        CompletableFuture<double[]> other = CompletableFuture.supplyAsync(task);
        double[] own = task.get();
        assertThat(other.join()).isEqualTo(own);
        assertThat(Systems.relativeResidual(A, B, own)).isLessThanOrEqualTo(1e-6);
    }

    @Test
    void badInputIsNamed() {
        SparseMatrix wide = SparseMatrix.fromTriplets(1, 2, new int[1], new int[1], new double[] {1});
        assertThatThrownBy(() -> Solver.builder(wide).prepare()).hasMessageContaining("1 rows and 2 columns");
        assertThatThrownBy(() -> Solver.builder(A).tolerance(Double.NaN)).hasMessageContaining("NaN");
        assertThatThrownBy(() -> Solver.builder(A).maxIterations(-1)).hasMessageContaining("-1");
        assertThatThrownBy(() -> Solver.builder(A).depth(9)).hasMessageContaining("1 to 8, not 9");
        assertThatThrownBy(() -> Solver.builder(A).diagonalShift(0.1).prepare()).hasMessageContaining("only to ilu0");
        try (Solver solver = Solver.builder(A).prepare()) {
            double[] spoilt = B.clone();
            spoilt[4] = Double.NaN;
            assertThatThrownBy(() -> solver.solve(new double[3])).hasMessageContainingAll("length 3", "400 x 400");
            assertThatThrownBy(() -> solver.solve(B, spoilt)).hasMessageContainingAll("first guess", "NaN in row 4");
            assertThat(solver.solve(B).converged()).isTrue();
        }
    }
}
