package org.pipekrylov.internal.solver.notation.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.solver.kernel.Formula;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.notation.RandomRecurrence;
import org.pipekrylov.internal.solver.notation.Texts;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.AllocationCounter;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

class TextMethodTest {
    private static final SparseMatrix UNSYMMETRIC = Generators.convdiff3d(7);
    private static final SparseMatrix SYMMETRIC = Generators.poisson3d(7);
    private static final double[] B = Systems.vector(1, SYMMETRIC.rows());

    /** Ghysels and Vanroose's algorithm as they print it, with the reduction first and no check. */
    private static final String PIPELINED_CG =
            """
            start u = M(r), w = A(u)
            begin gamma = dot(r, u), delta = dot(w, u)
            m = M(w); n = A(m)
            end
            beta = first ? 0 : gamma / gammaOld
            alpha = first ? gamma / delta : 1 / (delta / gamma - beta / alpha); gammaOld = gamma
            z = n + beta * z; q = m + beta * q; s = w + beta * s; p = u + beta * p
            x += alpha * p; r -= alpha * s; u -= alpha * q; w -= alpha * z
            """;

    static List<String> texts() {
        return Texts.all();
    }

    private static int streams(Settings settings) {
        return settings.declarations().formulas().stream()
                .mapToInt(Formula::streams)
                .sum();
    }

    private static Result solve(String text, SparseMatrix a, double... b) {
        try (Solver solver =
                Solver.builder(a).methodText("mine", text).scalarKernels().prepare()) {
            return solver.solve(b);
        }
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void biCgStabsTextHasTheBitsAndTheCostsOfTheBuiltInOne(Preconditioner preconditioner) {
        String inItsOrder = Texts.text("bicgstab").replace("x = x +", "x +=");
        Settings text = Texts.settings(ProgramReader.read("bicgstab", inItsOrder), preconditioner, 3);
        Settings builtIn = Systems.scalar(Method.BICGSTAB, preconditioner, 3);
        Recording run = Systems.run(UNSYMMETRIC, B, text, StoppingSettings.DEFAULT);
        Recording expected = Systems.run(UNSYMMETRIC, B, builtIn, StoppingSettings.DEFAULT);
        assertThat(run.result().solution()).isEqualTo(expected.result().solution());
        for (Counter counter : List.of(Counter.REDUCTIONS, Counter.SPMVS, Counter.PRECONDITIONER_SOLVES)) {
            assertThat(run.profile().perIteration(counter))
                    .isEqualTo(expected.profile().perIteration(counter));
        }
        assertThat(streams(text)).isEqualTo(streams(builtIn));
        assertThat(text.declarations().vectorCount())
                .isEqualTo(builtIn.declarations().vectorCount());
    }

    @ParameterizedTest
    @CsvSource({"NONE, 7", "JACOBI, 10"})
    void withoutAPreconditionerHattedTwinsCostNothing(Preconditioner preconditioner, int vectors) {
        Settings text = Texts.settings(ProgramReader.read("p-cg", PIPELINED_CG), preconditioner, 2);
        Settings builtIn = Systems.scalar(Method.P_CG, preconditioner, 2);
        StoppingSettings stopping = StoppingSettings.solve(1e-9, 100, Replacement.OFF);
        Recording run = Systems.run(SYMMETRIC, B, text, stopping);
        assertThat(run.result().iterations())
                .isEqualTo(Systems.run(SYMMETRIC, B, builtIn, stopping).result().iterations());
        assertThat(run.profile().perIteration(Counter.REDUCTIONS)).isOne();
        assertThat(run.profile().perIteration(Counter.HIDING_SPMVS)).isOne();
        assertThat(streams(text)).isEqualTo(streams(builtIn));
        assertThat(text.declarations().vectorCount()).isEqualTo(vectors);
    }

    /** So small a solve stays scalar anyway, but would leave its kernels for the next test that waits for the JIT. */
    @ParameterizedTest
    @MethodSource("texts")
    void everyTextSolves(String name) {
        SparseMatrix a = Texts.program(name).symmetric() ? SYMMETRIC : UNSYMMETRIC;
        Systems.solved(
                Solver.builder(a)
                        .methodText(name, Texts.text(name))
                        .scalarKernels()
                        .preconditioner(Preconditioner.ILU0)
                        .ranks(3),
                a,
                B);
    }

    /** The first solves may load classes. */
    @ParameterizedTest
    @MethodSource("org.pipekrylov.internal.solver.notation.Texts#examples")
    void anIterationAllocatesNothing(String name) {
        StoppingSettings stopping = StoppingSettings.solve(0, 10, Replacement.OFF);
        try (Engine engine = new Engine(SYMMETRIC, Texts.settings(Texts.program(name), Preconditioner.JACOBI, 2))) {
            long allocating = 1;
            for (int solve = 0; solve < 1000 && allocating > 0; solve++) {
                AllocationCounter counter = new AllocationCounter(2);
                assertThat(engine.record(B, null, stopping, Instrumentation.NONE, counter)
                                .result()
                                .iterations())
                        .isEqualTo(10);
                allocating = counter.allocatingIterations();
            }
            assertThat(allocating).isZero();
        }
    }

    /** The matrix and b are such that the solver does not scale them, which these texts' constants would notice. */
    @Test
    void randomTextsRunAsTheyAreWritten() {
        SparseMatrix a = Systems.dense(1.5, -0.5, 0, 0.25, 1.25, -0.75, 0, 0.5, 1);
        double[] b = {1, -0.5, 0.75};
        for (int seed = 0; seed < 200; seed++) {
            String text = RandomRecurrence.text(seed);
            Program program = ProgramReader.read("m", text);
            for (Preconditioner preconditioner : List.of(Preconditioner.NONE, Preconditioner.JACOBI)) {
                List<double[]> expected =
                        PlainInterpreter.iterates(program, a, b, preconditioner == Preconditioner.JACOBI, 5);
                assertThat(Texts.history(program, a, b, preconditioner, StoppingSettings.solve(0, 5, Replacement.OFF)))
                        .filteredOn(point -> point.iteration() > 0)
                        .as(text)
                        .zipSatisfy(expected, (point, x) -> assertThat(point.actual())
                                .isCloseTo(Systems.relativeResidual(a, b, x), withinPercentage(1e-8)));
            }
        }
    }

    @Test
    void aProductMayBeAssignedToTheVectorThatItsOperandCopies() {
        assertThat(solve("z = 0.5 * r; x += z; z = A(M(z)); r -= z", Systems.dense(1), 1)
                        .iterations())
                .isEqualTo(20);
    }

    @Test
    void aHalfStepThatSolvesTheSystemIsNotLostToZeroOverZero() {
        Result result = solve(Texts.text("bicgstab"), Systems.dense(2, 0, 0, 2), 1, 3);
        assertThat(result.solution()).containsExactly(0.5, 1.5);
        assertThat(result.iterations()).isOne();
    }

    @Test
    void aBreakdownRestartsWithAnotherShadowVectorOrIsReported() {
        assertThat(solve(Texts.text("cgs"), Systems.dense(0, 1, 1, 0), 1, 0).status())
                .isEqualTo(Status.CONVERGED);
        assertThat(solve("a = 1 / (0 * dot(r, r)); x += a * r; r -= a * A(r)", Systems.dense(1), 1)
                        .status())
                .isEqualTo(Status.BREAKDOWN);
    }

    @Test
    void aResidualThatStaysHugeEndsItsCycleLongBeforeAStallWould() {
        Result result = solve("a = first ? 1e12 : 0; x += a * r; r -= a * A(r)", Systems.dense(1), 1);
        assertThat(result.status()).isEqualTo(Status.DIVERGENCE);
        assertThat(result.iterations()).isEqualTo(4 * 101);
    }

    @Test
    void aReplacementWithoutTheResidualIsStillDueOnlyNowAndThen() {
        Program program = ProgramReader.read("p-cg", PIPELINED_CG + "replace u = M(r), w = A(u)");
        assertThat(Texts.history(
                        program, SYMMETRIC, Preconditioner.JACOBI, StoppingSettings.solve(0, 10, Replacement.every(4))))
                .filteredOn(ResidualHistory.Point::replaced)
                .map(ResidualHistory.Point::iteration)
                .containsExactly(4, 8);
    }

    @Test
    void aScalarThatChangesWithinAPassReachesOnlyTheLaterUpdates() {
        Result result = solve("a = 0.25; x += a * r; a = 2 * a; x += a * r; r -= 0.75 * A(r)", Systems.dense(1), 1);
        assertThat(result.iterations()).isEqualTo(10);
    }

    @Test
    void aLongRunOfUpdatesAndManyDotProductsAreSplitIntoPasses() {
        StringBuilder text = new StringBuilder("u = r\n" + "u = u + 0.5 * r - 0.5 * r\n".repeat(300) + "s = A(u)\n");
        for (int each = 0; each < 100; each++) {
            text.append("v%1$d = %1$d * s\n".formatted(each));
        }
        for (int each = 0; each < 100; each++) {
            text.append("d%1$d = dot(v%1$d, s)\n".formatted(each));
        }
        assertThat(solve(text + "a = dot(r, s) / d1; x += a * u; r -= a * s", SYMMETRIC, B)
                        .status())
                .isEqualTo(Status.CONVERGED);
    }

    @Test
    void theBuilderReadsAFileAndSetsItsParameters() throws IOException {
        Solver.Builder builder = Solver.builder(SYMMETRIC)
                .methodFile(Path.of("src/test/resources/methods/richardson.krylov"))
                .preconditioner(Preconditioner.JACOBI);
        assertThat(Systems.solved(builder, SYMMETRIC, B).iterations())
                .isGreaterThan(Systems.solved(builder.parameter("damping", 0.9), SYMMETRIC, B)
                        .iterations());
        assertThatThrownBy(() -> Solver.builder(UNSYMMETRIC)
                        .methodFile(Path.of("examples/methods/cg.krylov"))
                        .prepare())
                .hasMessageContaining("cg.krylov needs a symmetric matrix");
        assertThatThrownBy(() -> builder.methodFile(Path.of("examples/ReorderedBiCgStab.java")))
                .hasMessageContaining("expected '=', but found 'org'");
    }
}
