package org.pipekrylov.internal.testbed.measurement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class DisturbanceTest {
    /** Sleeping stands for another process that has the core: the rank does not run, and no thread of ours does. */
    @Test
    void aPlainSolveThatLosesItsCoreSaysSo() {
        Problem problem = Problem.withKnownSolution("test", Generators.ptp1(4));
        try (SolverBench bench = new SolverBench(problem, Systems.scalar(Method.BICGSTAB, Preconditioner.NONE, 1))) {
            long start = System.nanoTime();
            double usedBefore = CpuTime.processNanos();
            // What the JIT does meanwhile is excused, so it sleeps until that is a small part.
            SolveObserver absent = rank -> (iteration, recurred, localTrueResidual, replaced) -> {
                do {
                    LockSupport.parkNanos(200_000_000);
                } while (CpuTime.processNanos() - usedBefore > (System.nanoTime() - start) / 3.0);
            };
            Measurement run = SingleSolve.observed(bench, List.of(problem), Machine.UNDELAYED, 0, absent)
                    .get(0);
            assertThat(run.quality().disturbed()).isTrue();
            assertThat(RunNotes.warnings(List.of(run))).anyMatch(warning -> warning.contains("times are disturbed"));
        }
    }

    @Test
    void theJvmsOwnWorkIsExcused() {
        assertThat(new CpuTime(100, 40).share(0)).isEqualTo(0.4);
        assertThat(new CpuTime(100, 40).share(50)).isEqualTo(0.9);
    }
}
