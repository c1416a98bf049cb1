package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.host.ColdStart;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** What a JVM's first solver does about the JIT. */
class NewJvmTest {
    /** Prepares a solver for a cube of some side, with a limit on its iterations. */
    static final class Prepare {
        public static void main(String[] arguments) {
            Solver.builder(Generators.poisson3d(Integer.parseInt(arguments[0])))
                    .maxIterations(Integer.parseInt(arguments[1]))
                    .prepare()
                    .close();
            KernelWarmer.await();
        }
    }

    /** Prints whether ranks on all cores are pinned in an unmeasured run, after something has been timed. */
    static final class Time {
        public static void main(String[] timed) {
            if (timed[0].equals("messages")) {
                JitWarmUp.untilQuiet(SingleProcess.INSTANCE, () -> {});
            } else if (timed[0].equals("iterations")) {
                try (SolverBench bench = new SolverBench(
                        Problem.withKnownSolution("grid", Generators.poisson2d(8)),
                        Settings.of(Method.CG, Preconditioner.NONE, 1))) {
                    bench.iterate(Instrumentation.NONE, 1);
                }
            }
            try (var ranks = SingleProcess.INSTANCE.startRanks(
                    Cores.available(), 1, 1, Placement.of(Cores.topology(), Cores.available()))) {
                ranks.prepare(rank -> rank);
                System.out.println("pinned: " + ranks.placement().pinned());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"80, 1000, true, true", "80, 5, true, false", "20, 1000, false, false"})
    void setUpCompilesTheSimdKernelsThatAreBoundToPay(
            String side, String limit, boolean product, boolean loops, @TempDir Path folder) throws Exception {
        Path log = folder.resolve("classes");
        Fixtures.output(
                Fixtures.java(
                                "@bin/jvm.options",
                                "-Xmx1g",
                                "-XX:ActiveProcessorCount=1",
                                "-Xlog:class+load:file=" + log,
                                Prepare.class.getName(),
                                side,
                                limit)
                        .redirectErrorStream(true)
                        .start(),
                0);
        String loaded = Files.readString(log);
        assertThat(loaded.contains(".spmv.SimdStencil ")).isEqualTo(product);
        assertThat(loaded.contains(".kernel.SimdLoop/")).isEqualTo(loops);
        assertThat(loaded).contains(".kernel.ScalarLoop/");
        assertThat(Pattern.compile("(org\\.pipekrylov\\S*Loop)/0x")
                        .matcher(loaded)
                        .results())
                .map(generated -> generated.group(1).replace('.', '/') + ".run")
                .allMatch(method -> CompilerDirectivesTest.matches(CompilerDirectives.KERNELS, method));
    }

    @ParameterizedTest
    @CsvSource({"nothing, false", "messages, true", "iterations, true"})
    void timingEndsTheColdStart(String timed, boolean pinned) throws Exception {
        assumeTrue(
                Cores.topology().cpus().size() == Cores.available()
                        && new ColdStart(Cores.topology(), 1).sharesCoresWithJit(Cores.available()),
                "there is one core, a quota, or more than one NUMA node");
        assertThat(Fixtures.output(
                        Fixtures.java("@bin/jvm.options", "-Xmx256m", Time.class.getName(), timed)
                                .redirectErrorStream(true)
                                .start(),
                        0))
                .contains("pinned: " + pinned);
    }
}
