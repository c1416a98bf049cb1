package org.pipekrylov.internal.solver.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.AllocationCounter;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** What every method must do. A new one is held to it as soon as it is in the enum and in {@link #contract}. */
class MethodContractTest {
    private record Contract(Method parent, double reductions, double spmvs) {}

    private static Contract contract(Method method) {
        return switch (method) {
            case BICGSTAB -> new Contract(Method.BICGSTAB, 3, 2);
            case CA_BICGSTAB, P_BICGSTAB, PL_BICGSTAB -> new Contract(Method.BICGSTAB, 2, 2);
            case IBICGSTAB -> new Contract(Method.BICGSTAB, 1, 2);
            case P_IBICGSTAB -> new Contract(Method.BICGSTAB, 1, 3);
            case S_STEP_BICGSTAB -> new Contract(Method.BICGSTAB, 1 / 4.0, 15 / 4.0);
            case CG -> new Contract(Method.CG, 2, 1);
            case CG_CG, P_CG, PL_CG -> new Contract(Method.CG, 1, 1);
            case P_BICGSAFE -> new Contract(Method.P_BICGSAFE, 1, 2);
            case P_PR_CG -> new Contract(Method.CG, 1, 2);
            case P_CR -> new Contract(Method.P_CR, 1, 1);
            case MINRES -> new Contract(Method.P_CR, 2, 1);
            case AUTO -> throw new IllegalArgumentException("auto is one of the others");
            case GMRES, FGMRES -> new Contract(Method.GMRES, 2, 1);
            case P1_GMRES, PL_GMRES -> new Contract(Method.GMRES, 1, 1);
        };
    }

    private static SparseMatrix matrixFor(Method method, int side) {
        boolean symmetric = Algorithm.of(method).has(Algorithm.Trait.SYMMETRIC);
        return symmetric ? Generators.poisson3d(side) : Generators.convdiff3d(side);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void earlyIteratesAreThoseOfTheTextbookMethod(Method method) {
        SparseMatrix a = matrixFor(method, 7);
        double[] b = Systems.vector(3, a.rows());
        for (Preconditioner preconditioner : List.of(Preconditioner.NONE, Preconditioner.JACOBI)) {
            Textbook textbook = new Textbook(a, preconditioner == Preconditioner.JACOBI);
            // BiCGSafe's sixth residual is a peak, so a solve that ends there returns an earlier iterate.
            for (int iterations : new int[] {3, method == Method.P_BICGSAFE ? 5 : 6}) {
                double[] expected = textbook.iterate(contract(method).parent, b, iterations);
                Recording run = Systems.run(
                        a,
                        b,
                        Settings.of(method, preconditioner, 3),
                        StoppingSettings.solve(0, iterations, Replacement.every(4)));
                assertThat(run.result().iterations()).isEqualTo(iterations);
                assertThat(run.result().solution())
                        .containsExactly(expected, within(1e-8 * Textbook.largest(expected)));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            mode = EnumSource.Mode.EXCLUDE,
            names = {"BICGSTAB", "CG", "P_CR", "GMRES", "P_BICGSAFE", "AUTO"})
    void withIluEarlyIteratesAreThoseOfTheParent(Method method) {
        SparseMatrix a = matrixFor(method, 9);
        double[] b = Systems.vector(3, a.rows());
        StoppingSettings stopping = StoppingSettings.solve(0, 4, Replacement.OFF);
        double[] expected = Systems.run(a, b, Systems.scalar(contract(method).parent, Preconditioner.ILU0, 2), stopping)
                .result()
                .solution();
        assertThat(Systems.run(a, b, Settings.of(method, Preconditioner.ILU0, 2), stopping)
                        .result()
                        .solution())
                .containsExactly(expected, within(1e-8 * Textbook.largest(expected)));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void countsAreThoseOfTheAlgorithm(Method method) {
        SparseMatrix a = matrixFor(method, 16);
        for (Preconditioner preconditioner : List.of(Preconditioner.NONE, Preconditioner.JACOBI)) {
            Settings settings = Systems.withOptions(
                    Systems.scalar(method, preconditioner, 2), OptionValues.DEFAULTS.with(MethodOptions.RESTART, 5));
            Profile profile = Systems.run(
                            a,
                            Systems.vector(4, a.rows()),
                            settings,
                            StoppingSettings.solve(0, 12, Replacement.every(5)))
                    .profile();
            assertThat(profile.perIteration(Counter.REDUCTIONS)).isEqualTo(contract(method).reductions);
            assertThat(profile.perIteration(Counter.SPMVS)).isEqualTo(contract(method).spmvs);
            assertThat(profile.perIteration(Counter.PRECONDITIONER_SOLVES))
                    .isEqualTo(preconditioner == Preconditioner.NONE ? 0 : contract(method).spmvs);
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void convergesToTheSameBitsOnEveryClockAtAnyLatency(Method method) {
        SparseMatrix a = matrixFor(method, 6);
        double[] b = Systems.vector(5, a.rows());
        StoppingSettings stopping = StoppingSettings.solve(1e-12, 1000, Replacement.AUTO);
        for (Preconditioner preconditioner : Preconditioner.values()) {
            int ranks = 2 + 2 * preconditioner.ordinal();
            try (Engine engine = new Engine(a, Settings.of(method, preconditioner, ranks))) {
                Recording first = engine.record(b, null, stopping, Instrumentation.NONE, SolveObserver.NOBODY);
                assertThat(first.result().status()).isEqualTo(Status.CONVERGED);
                assertThat(Systems.relativeResidual(a, b, first.result().solution()))
                        .isLessThanOrEqualTo(1e-12);
                for (Progress progress : Progress.values()) {
                    Machine machine = Machine.of(FabricPreset.IB_QDR)
                            .withReductionNanos(20_000)
                            .withProgress(progress)
                            .withNoise(new Noise(3000, 1000, 10_000, 7));
                    for (Instrumentation instrumentation :
                            List.of(Instrumentation.timing(machine), Instrumentation.NONE.withLog())) {
                        Recording again = engine.record(b, null, stopping, instrumentation, new ResidualHistory(ranks));
                        assertThat(again.result().solution())
                                .isEqualTo(first.result().solution());
                        assertThat(again.result()).usingRecursiveComparison().isEqualTo(first.result());
                    }
                }
            }
        }
    }

    /** It iterates until the JIT has done its work, however long that takes, and so asserts no speed. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void aWarmIterationAllocatesNothingAndHasTheScalarBits(Method method) {
        SparseMatrix a = Generators.poisson2d(70);
        double[] b = Systems.vector(6, a.rows());
        StoppingSettings stopping = StoppingSettings.solve(0, 40, Replacement.every(25));
        Instrumentation instrumentation =
                Instrumentation.timing(Machine.of(FabricPreset.IB_EDR)).withTracing(new Tracing(100, true));
        for (Preconditioner preconditioner : List.of(Preconditioner.NONE, Preconditioner.ILU0)) {
            try (Engine engine = new Engine(a, Settings.of(method, preconditioner, 2))) {
                double[] first = Systems.run(a, b, Systems.scalar(method, preconditioner, 2), stopping)
                        .result()
                        .solution();
                // This run asks for the SIMD kernels.
                engine.record(b, null, stopping, instrumentation, SolveObserver.NOBODY);
                AllocationCounter counter;
                do {
                    KernelWarmer.await();
                    counter = new AllocationCounter(2);
                    assertThat(engine.record(b, null, stopping, instrumentation, counter)
                                    .result()
                                    .iterations())
                            .isEqualTo(40);
                } while (counter.allocatingIterations() > 0);
                Recording warm = engine.record(b, null, stopping, instrumentation, SolveObserver.NOBODY);
                assertThat(warm.profile().scalarFallback()).isFalse();
                assertThat(warm.result().solution()).isEqualTo(first);
            }
        }
    }

    @Property(tries = 250, seed = "3")
    void anyMethodSolvesADominantSystemOnAnyRanks(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 120) int size,
            @ForAll @IntRange(min = 1, max = 9) int ranks,
            @ForAll Method method,
            @ForAll Preconditioner preconditioner,
            @ForAll MethodOptions.Basis basis) {
        SplittableRandom random = new SplittableRandom(seed);
        OptionValues options = OptionValues.DEFAULTS
                .with(MethodOptions.SEPARATE_NORM, random.nextBoolean())
                .with(MethodOptions.THREE_DOT_ALPHA, random.nextBoolean())
                .with(MethodOptions.STEPS, random.nextInt(1, 9))
                .with(MethodOptions.BASIS, basis)
                .with(MethodOptions.RESTART, random.nextInt(4, 40))
                .with(MethodOptions.DEPTH, random.nextInt(1, method == Method.PL_BICGSTAB ? 4 : 5));
        Settings settings = Systems.withOptions(Settings.of(method, preconditioner, ranks), options);
        SparseMatrix a = Systems.random(seed, size, settings.method().has(Algorithm.Trait.SYMMETRIC));
        double[] b = Systems.vector(seed, size);
        Recording run = Systems.run(a, b, settings, StoppingSettings.solve(1e-11, 2000, Replacement.AUTO));
        assertThat(run.result().status()).isEqualTo(Status.CONVERGED);
        assertThat(Systems.relativeResidual(a, b, run.result().solution())).isLessThanOrEqualTo(1e-11);
    }

    /** Singular, indefinite and badly scaled: whatever happens, the status and the residual reported are true. */
    @Property(tries = 300, seed = "4")
    void noMethodMisreportsAHostileSystem(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int ranks, @ForAll Method method) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(1, 7);
        boolean symmetric = Algorithm.of(method).has(Algorithm.Trait.SYMMETRIC);
        double[] entries = random.ints(size * size, -2, 3)
                .mapToDouble(
                        value -> random.nextInt(8) == 0 ? Math.scalb((double) value, random.nextInt(-80, 80)) : value)
                .toArray();
        for (int i = 0; symmetric && i < entries.length; i++) {
            entries[i] = i / size == i % size ? Math.abs(entries[i]) : entries[i % size * size + i / size];
        }
        SparseMatrix a = Systems.dense(entries);
        double[] b = random.ints(size, 1, 4).asDoubleStream().toArray();
        Recording run = Systems.run(
                a,
                b,
                Systems.scalar(method, Preconditioner.NONE, ranks),
                StoppingSettings.solve(1e-10, 300, Replacement.AUTO));
        double truth = Systems.relativeResidual(a, b, run.result().solution());
        assertThat(truth).isLessThanOrEqualTo(1 + 1e-15);
        assertThat(run.result().relativeResidual()).isCloseTo(truth, within(1e-6 * truth + 1e-15));
        assertThat(run.result().status() == Status.CONVERGED).isEqualTo(truth <= 1e-10);
    }

    @Test
    void theOptionsOfThePaperChangeCountsAndNotIterates() {
        SparseMatrix a = Generators.convdiff3d(7);
        double[] b = Systems.vector(8, a.rows());
        StoppingSettings stopping = StoppingSettings.solve(0, 5, Replacement.OFF);
        double[] expected = new Textbook(a, false).iterate(Method.BICGSTAB, b, 5);
        OptionValues all = OptionValues.DEFAULTS
                .with(MethodOptions.SEPARATE_NORM, true)
                .with(MethodOptions.THREE_DOT_ALPHA, true)
                .with(MethodOptions.STEPS, 3)
                .with(MethodOptions.BASIS, MethodOptions.Basis.MONOMIAL);
        for (Method method : List.of(Method.BICGSTAB, Method.P_BICGSTAB, Method.S_STEP_BICGSTAB)) {
            Recording run = Systems.run(
                    a, b, Systems.withOptions(Systems.scalar(method, Preconditioner.NONE, 2), all), stopping);
            assertThat(run.result().solution()).containsExactly(expected, within(1e-8 * Textbook.largest(expected)));
            assertThat(run.profile().perIteration(Counter.REDUCTIONS))
                    .isEqualTo(method == Method.BICGSTAB ? 4 : method == Method.P_BICGSTAB ? 2 : 2 / 5.0);
        }
    }
}
