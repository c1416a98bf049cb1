package org.pipekrylov.internal.solver.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.CatalogueEntry;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.solver.checked.ExactResidual;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Texts;
import org.pipekrylov.internal.solver.notation.derive.Derivation;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.paper.PaperAccuracy;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** Trust and accuracy on the paper's matrices, on one rank with the paper's preconditioner. */
@Tag("long")
class PaperMatricesTest {
    private static final List<String> TOO_HARD_FOR_BICGSTAB = List.of("bcsstm25", "saylr4", "sstmodel");
    private static final List<String> SYMMETRIC =
            List.of("1138_bus", "bcsstk14", "bcsstk18", "bcsstk26", "bcsstm25", "jagmesh9", "saylr4", "sstmodel");

    private record Case(String name, SparseMatrix a, double[] b, Preconditioner preconditioner) {
        Recording solve(Method method, double tolerance, int iterations, Replacement replacement) {
            return Systems.run(
                    a,
                    b,
                    Systems.scalar(method, preconditioner, 1),
                    StoppingSettings.solve(tolerance, iterations, replacement));
        }

        /** Holds a status to the exact residuals. */
        void checkVerdict(SolveResult result, double tolerance) {
            ExactResidual ofZero = ExactResidual.of(a, b, new double[b.length]);
            assertThat(result.converged())
                    .as(name)
                    .isEqualTo(ExactResidual.of(a, b, result.solution()).passes(tolerance, ofZero, ofZero));
        }

        SolveResult solve(Settings settings, double tolerance) {
            return Systems.run(a, b, settings, StoppingSettings.solve(tolerance, 10_000, Replacement.AUTO))
                    .result();
        }
    }

    private static List<Case> cases() throws IOException {
        List<Case> cases = new ArrayList<>();
        for (CatalogueEntry entry : Catalogue.entries()) {
            Optional<Path> file = MatrixCache.findIn(folder(), entry);
            if (file.isPresent()) {
                Problem problem = Problem.withKnownSolution(entry.name(), MatrixFiles.readMatrix(file.get()));
                cases.add(new Case(
                        entry.name(),
                        problem.matrix().stored(),
                        problem.b(),
                        Preconditioner.valueOf(entry.preconditioner().toUpperCase(Locale.ROOT))));
            }
        }
        assertThat(cases).hasSize(18);
        return cases;
    }

    private static Path folder() {
        return Fixtures.collection().resolve("paper");
    }

    @Test
    void convergedMeansThatAnExactResidualAgrees() throws IOException {
        cases().parallelStream().forEach(each -> {
            for (double tolerance : new double[] {1e-6, 1e-11, 1e-14}) {
                for (Replacement replacement : List.of(Replacement.AUTO, Replacement.OFF)) {
                    Recording run = each.solve(Method.P_BICGSTAB, tolerance, 600, replacement);
                    double truth = Systems.relativeResidual(
                            each.a, each.b, run.result().solution());
                    assertThat(run.result().relativeResidual()).as(each.name).isCloseTo(truth, withinPercentage(1e-6));
                    each.checkVerdict(run.result(), tolerance);
                }
            }
        });
    }

    @Test
    void pipeliningKeepsBiCgStabsAccuracyWithoutTuning() throws IOException {
        List<Double> logRatios = new ArrayList<>();
        int iterations = 0;
        int replacements = 0;
        for (Case each : cases()) {
            if (!TOO_HARD_FOR_BICGSTAB.contains(each.name)) {
                SolveResult classical = each.solve(Method.BICGSTAB, 1e-11, 10_000, Replacement.AUTO)
                        .result();
                SolveResult pipelined = each.solve(Method.P_BICGSTAB, 1e-11, 10_000, Replacement.AUTO)
                        .result();
                assertThat(List.of(classical.status(), pipelined.status()))
                        .as(each.name)
                        .containsOnly(Status.CONVERGED);
                logRatios.add(Math.log((double) pipelined.iterations() / classical.iterations()));
                iterations += pipelined.iterations();
                replacements += pipelined.replacements();
            }
        }
        assertThat(geometricMean(logRatios)).isLessThanOrEqualTo(1.15);
        assertThat((double) replacements / iterations).isLessThanOrEqualTo(0.05);
    }

    @ParameterizedTest
    @CsvSource({"1, 15", "2, 15", "3, 12"})
    void aDeepPipelineIsNeverFalselyConverged(int depth, int leastSolved) throws IOException {
        int solved = 0;
        for (Case each : cases()) {
            Settings settings = Systems.withOptions(
                    Systems.scalar(Method.PL_BICGSTAB, each.preconditioner, 1),
                    OptionValues.DEFAULTS.with(MethodOptions.DEPTH, depth));
            SolveResult result = each.solve(settings, 1e-11);
            each.checkVerdict(result, 1e-11);
            solved += result.converged() ? 1 : 0;
        }
        assertThat(solved).isGreaterThanOrEqualTo(leastSolved);
    }

    /** CGS with merged reductions is left out, since it takes 1.18 times the iterations. See docs/derive.md. */
    @ParameterizedTest
    @ValueSource(strings = {"bicgstab", "bicgsafe", "cgs", "cg", "cr", "minres"})
    void aDerivedFormSolvesWhatItsTextDoesInAboutAsManyIterations(String name) throws IOException {
        Program classical = Texts.program(name);
        List<Program> forms =
                new ArrayList<>(List.of(Derivation.hide(name, classical, 1).program()));
        if (!name.equals("cgs")) {
            forms.add(Derivation.avoid(name, classical).program());
        }
        List<List<Double>> logRatios =
                forms.stream().<List<Double>>map(form -> new ArrayList<>()).toList();
        for (Case each : cases()) {
            if (classical.symmetric() && !SYMMETRIC.contains(each.name)) {
                continue;
            }
            SolveResult plain = each.solve(Texts.settings(classical, each.preconditioner, 1), 1e-6);
            for (int form = 0; form < forms.size() && plain.status() == Status.CONVERGED; form++) {
                SolveResult derived = each.solve(Texts.settings(forms.get(form), each.preconditioner, 1), 1e-6);
                assertThat(derived.status()).as(each.name).isEqualTo(Status.CONVERGED);
                logRatios.get(form).add(Math.log((double) derived.iterations() / plain.iterations()));
            }
        }
        assertThat(logRatios).allSatisfy(logs -> assertThat(geometricMean(logs)).isLessThanOrEqualTo(1.15));
    }

    @Test
    void table2TakesAboutThePapersIterations() throws IOException {
        List<List<PaperAccuracy.Run>> table =
                PaperAccuracy.table2(Optional.of(folder()), progress -> {}).problems();
        for (int variant = 0; variant < 2; variant++) {
            List<Double> logRatios = new ArrayList<>();
            for (List<PaperAccuracy.Run> trials : table) {
                PaperAccuracy.Run trial = trials.get(variant);
                int paper = trial.paper().orElseThrow().iterations().orElseThrow();
                logRatios.add(Math.log((double) trial.iterations() / paper));
            }
            assertThat(geometricMean(logRatios)).isBetween(0.85, 1.15);
        }
    }

    private static double geometricMean(List<Double> logs) {
        return Math.exp(logs.stream().mapToDouble(Double::doubleValue).average().orElseThrow());
    }
}
