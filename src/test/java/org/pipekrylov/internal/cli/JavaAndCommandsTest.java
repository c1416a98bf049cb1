package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Findings;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Timing;
import org.pipekrylov.testbed.Trial;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** What a command can run, Java can run, and on the virtual clock both give the same times. */
class JavaAndCommandsTest {
    private static final String VIRTUAL = " --clock virtual --rank-bandwidth 1GB/s --fabric ib-qdr --partition rows";
    private static final SparseMatrix A = Generators.ptp1(24);

    private static Testbed.Builder testbed() {
        return Testbed.builder().rankBandwidth(1e9).fabric("ib-qdr");
    }

    @Test
    void strongScaling() throws IOException {
        assertSame(
                "scale ptp1:24 --ranks 1,3,8 --pc none --method bicgstab,p-bicgstab --separate-norm --three-dot-alpha",
                testbed()
                        .build()
                        .scale(
                                List.of(
                                        Solver.builder(A)
                                                .method(Method.BICGSTAB)
                                                .separateNorm(),
                                        Solver.builder(A).threeDotAlpha()),
                                b(A),
                                8,
                                1,
                                3));
    }

    @Test
    void weakScaling() throws IOException {
        IntFunction<SparseMatrix> grown = ranks -> Generators.ptp1(12 * (int) Math.sqrt(ranks));
        assertSame(
                "scale ptp1:12 --weak --ranks 1,4,16 --pc ilu0 --method p-bicgstab",
                testbed()
                        .build()
                        .scale(
                                ranks -> List.of(
                                        Solver.builder(grown.apply(ranks)).preconditioner(Preconditioner.ILU0)),
                                ranks -> b(grown.apply(ranks)),
                                1,
                                4,
                                16));
    }

    @Test
    void aMapOfIterationsAlone() throws IOException {
        Solver.Builder solver = Solver.builder(A)
                .method(Method.S_STEP_BICGSTAB)
                .steps(2)
                .monomialBasis()
                .scalarKernels();
        assertSame(
                "sweep ptp1:24 --ranks 2,5 --reduction-latency 0,7us --skip-solves --iterations 6 --pc none"
                        + " --method s-step-bicgstab --steps 2 --basis monomial --kernels scalar",
                testbed()
                        .skipSolves()
                        .timedIterations(6)
                        .build()
                        .sweep(List.of(solver), b(A), new int[] {2, 5}, 0, 7000));
    }

    @Test
    void aTrialStartsFromItsFirstGuess() {
        double[] x = Systems.vector(1, A.rows());
        try (Trial trial = testbed().build().prepare(Solver.builder(A), A.multiply(x), x)) {
            Findings found = trial.solve();
            assertThat(found.timings().get(0).iterations()).isZero();
            assertThat(found.solution()).isEqualTo(x);
        }
    }

    @Test
    void labelsTellSolversApartAndTheirOwnRankCountsGiveWay() {
        List<Solver.Builder> solvers =
                List.of(Solver.builder(A).ranks(2), Solver.builder(A).ranks(3).threeDotAlpha());
        assertThat(testbed().build().scale(solvers, b(A), 4).timings())
                .extracting(timing -> timing.label() + " on " + timing.ranks())
                .containsExactly("p-bicgstab three-dot-alpha=false on 4", "p-bicgstab three-dot-alpha=true on 4");
    }

    @Test
    void badSeriesAreNamed() {
        Testbed bed = testbed().build();
        List<Solver.Builder> one = List.of(Solver.builder(A));
        assertThatThrownBy(() -> bed.scale(one, b(A))).hasMessageContaining("at least one rank count");
        assertThatThrownBy(() -> bed.scale(one, b(A), 2, 5000)).hasMessageContaining("not 5000");
        assertThatThrownBy(() -> bed.scale(
                        ranks -> ranks == 1 ? one : List.of(Solver.builder(A).tolerance(1e-2)), ranks -> b(A), 1, 2))
                .hasMessageContaining("the same solvers on every rank count");
        assertThatThrownBy(() -> testbed().timedIterations(0))
                .hasMessage("timedIterations() must be at least 1, not 0");
        assertThatThrownBy(() -> bed.prepare(one.get(0), b(A), new double[3]))
                .hasMessageContaining("the first guess has length 3");
    }

    private static double[] b(SparseMatrix a) {
        return Problem.withKnownSolution("", a).b();
    }

    private static void assertSame(String command, Findings found) throws IOException {
        List<Map<String, Object>> runs =
                Command.run(command + VIRTUAL + " --json").succeeded().list("runs");
        assertThat(found.timings()).hasSameSizeAs(runs);
        for (int index = 0; index < runs.size(); index++) {
            Timing timing = found.timings().get(index);
            Map<String, Object> run = runs.get(index);
            assertThat(run).containsEntry("variant", timing.label()).containsEntry("ranks", timing.ranks());
            assertThat(timing.iterationNanos() / 1e9).isEqualTo(Command.number(run, "seconds_per_iteration"));
            assertThat(timing.solveNanos() / 1e9)
                    .isEqualTo(
                            Command.number(run, run.get("solve_seconds") != null ? "solve_seconds" : "total_seconds"));
        }
    }
}
