package org.pipekrylov.internal.solver.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import jdk.incubator.vector.DoubleVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.kernel.Simd;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.AllocationCounter;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * The kernels must compile to vector instructions whatever the JIT has seen before. That takes a JVM of its own, which
 * here has the launcher's options.
 */
class SpoiltProfileTest {
    private static final int MOST_RUNS = 100;

    @ParameterizedTest
    @ValueSource(strings = {"-Dwidest", "-XX:UseAVX=2"})
    void noMethodAllocatesOnceWarm(String option) throws Exception {
        assumeTrue(option.startsWith("-D") || Simd.LANES > 4, "the widest vectors here are no wider than AVX2's");
        Process child = Fixtures.java("@bin/jvm.options", option, Probe.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = Fixtures.output(child, 0);
        assertThat(output.lines().filter(line -> line.endsWith(" allocates in 0 iterations")))
                .as(output)
                .hasSize(2 * Method.values().length);
    }

    static final class Probe {
        public static void main(String[] arguments) {
            double[] values = new double[8];
            for (int i = 0; i < 20_000; i++) {
                for (var species :
                        List.of(DoubleVector.SPECIES_128, DoubleVector.SPECIES_256, DoubleVector.SPECIES_512)) {
                    DoubleVector x = DoubleVector.fromArray(species, values, 0);
                    x.mul(x).add(x).sub(DoubleVector.broadcast(species, 0)).intoArray(values, 0);
                }
            }
            SparseMatrix a = Generators.poisson2d(70);
            for (Preconditioner preconditioner : List.of(Preconditioner.JACOBI, Preconditioner.NONE)) {
                for (Method method : Method.values()) {
                    System.out.println(method + " allocates in " + allocating(a, Settings.of(method, preconditioner, 2))
                            + " iterations");
                }
            }
        }

        private static int allocating(SparseMatrix a, Settings settings) {
            StoppingSettings stopping = StoppingSettings.solve(0, 24, Replacement.OFF);
            int allocating = stopping.iterations();
            try (Engine engine = new Engine(a, settings)) {
                engine.record(Systems.vector(1, a.rows()), null, stopping, Instrumentation.NONE, SolveObserver.NOBODY);
                for (int run = 0; run < MOST_RUNS && allocating > 0; run++) {
                    KernelWarmer.await();
                    AllocationCounter counter = new AllocationCounter(2);
                    Recording metered =
                            engine.record(Systems.vector(1, a.rows()), null, stopping, Instrumentation.NONE, counter);
                    allocating = metered.profile().scalarFallback() ? -1 : counter.allocatingIterations();
                }
            }
            return allocating;
        }
    }
}
