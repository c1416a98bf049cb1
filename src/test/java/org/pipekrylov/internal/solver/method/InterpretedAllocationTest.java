package org.pipekrylov.internal.solver.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.AllocationCounter;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * The JIT removes a short-lived object, such as an iterator, but only once it gets to that method. The interpreter
 * removes none, so there an iteration allocates what its source says.
 */
class InterpretedAllocationTest {
    private static final int RANKS = 3;

    /** Code that runs for the first time may allocate as it is linked, and not every run waits in the same way. */
    private static final int MOST_RUNS = 5;

    /** On one CPU an untimed run adds up at a meeting, and a timed one in the butterfly. */
    private static final List<Instrumentation> INSTRUMENTATIONS = List.of(
            Instrumentation.NONE,
            Instrumentation.timing(Machine.of(FabricPreset.IB_EDR)).withTracing(new Tracing(100, true)));

    @Test
    void noIterationAllocatesWithoutTheJit() throws Exception {
        Process child = Fixtures.java(
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-Xint",
                        "-XX:ActiveProcessorCount=1",
                        Probe.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = Fixtures.output(child, 0);
        assertThat(output.lines().filter(line -> line.contains(" allocates in ")))
                .hasSize(INSTRUMENTATIONS.size() * (Method.values().length + Preconditioner.values().length))
                .allMatch(line -> line.endsWith(" in 0 iterations"));
    }

    static final class Probe {
        public static void main(String[] arguments) {
            for (Method method : Method.values()) {
                report(method, Preconditioner.JACOBI);
            }
            for (Preconditioner preconditioner : Preconditioner.values()) {
                report(preconditioner == Preconditioner.AUTO ? Method.CG : Method.P_BICGSTAB, preconditioner);
            }
        }

        private static void report(Method method, Preconditioner preconditioner) {
            // A change of candidate is no iteration. Here the first does it all, and goes on beyond its budget.
            boolean chosen = preconditioner == Preconditioner.AUTO;
            SparseMatrix a = chosen ? Generators.poisson3d(14) : Generators.poisson2d(20);
            StoppingSettings stopping =
                    StoppingSettings.solve(chosen ? 1e-12 : 0, chosen ? 1000 : 12, Replacement.every(8));
            try (Engine engine = new Engine(a, Systems.scalar(method, preconditioner, RANKS))) {
                for (Instrumentation instrumentation : INSTRUMENTATIONS) {
                    int allocating = stopping.iterations();
                    for (int run = 0; run < MOST_RUNS && allocating > 0; run++) {
                        AllocationCounter counter = new AllocationCounter(RANKS);
                        engine.record(Systems.vector(1, a.rows()), null, stopping, instrumentation, counter);
                        allocating = counter.allocatingIterations();
                    }
                    System.out.println(method + " with " + preconditioner + (instrumentation.timed() ? ", timed," : "")
                            + " allocates in " + allocating + " iterations");
                }
            }
        }
    }
}
