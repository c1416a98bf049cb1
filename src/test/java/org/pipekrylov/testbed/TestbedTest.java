package org.pipekrylov.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;
import org.pipekrylov.value.Status;

class TestbedTest {
    private static final SparseMatrix A = Generators.ptp1(40);
    private static final double[] B = Systems.vector(1, A.rows());

    private static Solver.Builder solver(Method method) {
        return Solver.builder(A)
                .method(method)
                .preconditioner(Preconditioner.ILU0)
                .ranks(4);
    }

    @Test
    void conditionsCompeteAsSolversDo() {
        List<Timing> timings = Testbed.builder()
                .rankBandwidth(1e9)
                .compareProgress(Progress.NONE, Progress.OFFLOAD)
                .build()
                .sweep(List.of(solver(Method.P_BICGSTAB).withoutRestarts()), B, 10_000)
                .timings();
        assertThat(timings)
                .extracting(Timing::label)
                .containsExactly("p-bicgstab progress=none", "p-bicgstab progress=offload");
        assertThat(timings.get(0).overlap().orElseThrow()).isLessThan(0.6);
        assertThat(timings.get(1).overlap().orElseThrow()).isGreaterThan(0.95);
        assertThatThrownBy(() -> Testbed.builder().compareNoise().build()).hasMessageContaining("jitterNanos()");
    }

    @Test
    void aSweepGivesTheModelsSlopesAndAReport(@TempDir Path folder) throws IOException {
        Findings found = Testbed.builder()
                .rankBandwidth(1e9)
                .build()
                .sweep(List.of(solver(Method.BICGSTAB), solver(Method.P_BICGSTAB)), B, 10_000, 0);
        List<Timing> timings = found.timings();
        assertThat(timings)
                .extracting(Timing::label)
                .containsExactly("bicgstab", "p-bicgstab", "bicgstab", "p-bicgstab");
        assertThat(timings)
                .allMatch(timing -> timing.simulated() && timing.valid() && timing.status() == Status.CONVERGED);
        assertThat(timings.get(2).iterationNanos() - timings.get(0).iterationNanos())
                .isCloseTo(30_000, withinPercentage(5));
        assertThat(timings.get(3).iterationNanos()).isCloseTo(timings.get(1).iterationNanos(), withinPercentage(1));
        assertThat(timings.get(3).overlap().orElseThrow()).isGreaterThan(0.95);
        Timing blocking = timings.get(2);
        assertThat(blocking.toString())
                .startsWith("bicgstab on 4 ranks, 10 us added: converged, " + blocking.iterations() + " iterations, ")
                .endsWith(" us an iteration, overlap 0.00, simulated");
        assertThat(blocking.productNanos()
                        + blocking.preconditionerNanos()
                        + blocking.vectorNanos()
                        + blocking.haloNanos()
                        + blocking.exposedNanos()
                        + blocking.imbalanceNanos()
                        + blocking.upkeepNanos())
                .isCloseTo(blocking.solveNanos(), withinPercentage(1e-6));
        assertThat(blocking.iterationHistogram().values().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(blocking.iterations());
        assertThat(blocking.reductionHistogram().lastKey()).isBetween(9_900L, 10_200L);
        found.writeReport(folder.resolve("sweep.html"));
        assertThat(folder.resolve("sweep.html")).content().contains("\"timeline\"", "p-bicgstab");
    }

    @Test
    void matrixFreeSolversAreComparedAndTheirHalosCounted(@TempDir Path folder) throws IOException {
        Testbed bed = Testbed.builder().rankBandwidth(1e9).build();
        Function<Method, Solver.Builder> free = method ->
                Solver.builder(B.length, Meshes.laplacian(40)).method(method).ranks(4);
        assertThat(bed.sweep(List.of(free.apply(Method.CG), free.apply(Method.P_CG)), B, 0)
                        .timings())
                .extracting(Timing::label, Timing::status)
                .containsExactly(tuple("cg", Status.CONVERGED), tuple("p-cg", Status.CONVERGED));
        bed.solve(free.apply(Method.CG), B).writeReport(folder.resolve("solve.html"));
        assertThat(folder.resolve("solve.html")).content().contains("with 240 halo entries");
    }

    @Test
    void theMatricesOfASweepAreComparedByTheirEntries() {
        Testbed bed = Testbed.builder().rankBandwidth(1e9).build();
        Solver.Builder first = Solver.builder(A).method(Method.BICGSTAB);
        assertThat(bed.sweep(List.of(first, Solver.builder(Generators.ptp1(40))), B, 0)
                        .timings())
                .hasSize(2);
        SparseMatrix other = Meshes.changed(A, (row, column, value) -> row == 7 ? 2 * value : value);
        assertThatThrownBy(() -> bed.sweep(List.of(first, Solver.builder(other)), B, 0))
                .hasMessageContaining("the same matrix, but solver 1");
    }

    @Test
    void aSolveHasTheSolversBitsAndVoidTimesAreMarked() {
        Solver.Builder oversubscribed = solver(Method.P_BICGSTAB).ranks(Cores.available() + 1);
        Findings found = Testbed.builder()
                .fabric("L=1us,o=100ns")
                .progress(Progress.POLL)
                .jitterNanos(100)
                .build()
                .solve(oversubscribed, B);
        try (Solver solver = oversubscribed.prepare()) {
            assertThat(found.solution()).isEqualTo(solver.solve(B).solution());
        }
        assertThat(found.timings().get(0).valid()).isFalse();
        assertThat(found.warnings())
                .anyMatch(warning -> warning.contains("void") && warning.contains("virtualClock()"));
    }

    @Test
    void badChoicesAreNamed() {
        assertThatThrownBy(() -> Testbed.builder().fabric("ib-qrd")).hasMessageContaining("did you mean ib-qdr?");
        assertThatThrownBy(() -> Testbed.builder().latencyNanos(Double.NaN)).hasMessageContaining("NaN");
        assertThatThrownBy(() -> Testbed.builder().ranksPerNode(0)).hasMessageContaining("ranksPerNode() must");
        Testbed bed = Testbed.builder().rankBandwidth(1e9).build();
        assertThatThrownBy(() -> bed.sweep(
                        List.of(solver(Method.GMRES), solver(Method.BICGSTAB).ranks(2)), B))
                .hasMessageContaining("solver 1 differs");
        assertThatThrownBy(() -> bed.sweep(List.of(solver(Method.GMRES), solver(Method.CG)), B))
                .hasMessageContaining("symmetric");
        try (Trial trial = bed.prepare(solver(Method.BICGSTAB), B)) {
            assertThat(trial.time(7).timings().get(0).iterations()).isEqualTo(7);
            assertThatThrownBy(() -> trial.iterate(1)).hasMessageContaining("virtual clock");
        }
    }
}
