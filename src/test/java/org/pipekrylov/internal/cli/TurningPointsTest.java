package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.model.BuiltInMachine;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.measurement.LatencyCurve;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class TurningPointsTest {
    private static Command run(String words) {
        return Command.run(words + " --kernels scalar").succeeded();
    }

    private static double[] timesAt(String words, Map<String, Object> point, String field) throws IOException {
        return run(words + " --reduction-latency 0," + point.get("reduction_latency_seconds") + "s")
                .list("runs")
                .stream()
                .mapToDouble(run -> Command.number(run, field))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "ptp1:60 --ranks 4 --machine classroom, p-bicgstab, solve_seconds",
        "ptp1:60 --ranks 4 --machine classroom, bicgstab, solve_seconds",
        "poisson3d:20 --ranks 12 --machine cluster --progress none --skip-solves, p-cg, seconds_per_iteration",
        "convdiff3d:16 --ranks 3 --rank-bandwidth 5GB/s --pc none --jitter 1us, pl-gmres, solve_seconds"
    })
    void aMethodIsATenthSlowerAtTheLatencyThatItTolerates(String setting, String method, String field)
            throws IOException {
        String words = "sweep " + setting + " --json --method " + method;
        Map<String, Object> tolerance = run(words + " --reduction-latency 1ms")
                .list("tolerated_latencies")
                .get(0);
        double[] times = timesAt(words, tolerance, field);
        assertThat(times[1] / times[0]).isCloseTo(1.1, within(2e-3));
        assertThat(Command.number(tolerance, "uncertainty_seconds")
                        / Command.number(tolerance, "reduction_latency_seconds"))
                .isBetween(0.1, 1.0);
    }

    @Test
    void twoMethodsAreEquallyFastWhereTheLeadPasses() throws IOException {
        String words = "sweep ptp1:60 --ranks 2 --machine classroom --json --method bicgstab,p-bicgstab";
        List<Map<String, Object>> changes = run(words).list("winner_changes");
        assertThat(changes).extracting("from", "to").containsExactly(tuple("bicgstab", "p-bicgstab"));
        double[] times = timesAt(words, changes.get(0), "solve_seconds");
        assertThat(times[2]).isCloseTo(times[3], withinPercentage(0.01));
    }

    @Test
    void aWinnerBetweenTheSweptLatenciesIsFound() throws IOException {
        assertThat(run("sweep ptp1:60 --ranks 2 --machine classroom --skip-solves --json --reduction-latency 0,1ms"
                                + " --method bicgstab,p-bicgstab,ibicgstab")
                        .list("winner_changes"))
                .extracting("to")
                .endsWith("p-bicgstab", "ibicgstab");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCurveThroughMeasurementsKeepsTheCornerBetweenThem(boolean solves) {
        Machine classroom = Machine.of(BuiltInMachine.CLASSROOM.hardware());
        Workload workload = new Workload(
                Problem.withKnownSolution("ptp1", Generators.ptp1(60)),
                List.of(Systems.scalar(Method.P_BICGSTAB, Preconditioner.ILU0, 2)));
        Series series = new Experiment(Conditions.of(classroom), 0, solves, false, StatusListener.SILENT)
                .sweep(workload, List.of(2), List.of(0.0, 1e5))
                .series()
                .get(0);
        double tolerated = series.turningPoints().tolerances().get(0).latency().nanos();
        assertThat(LatencyCurve.through(series.of(0)).exact().applyAsDouble(tolerated))
                .isCloseTo(1.1 * series.first().score().orElseThrow().nanos(), withinPercentage(1));
    }

    @Test
    void pipeliningIsJudgedOnlyAgainstItsOwnFamilyAndWhereBothConverge() throws IOException {
        assertThat(run("scale poisson2d:30 --machine classroom --ranks 1,4 --method gmres,p-cg" + " --json")
                        .list("pipelining_pays"))
                .isEmpty();
        assertThat(run("scale ptp1:100 --machine classroom --ranks 2,8,32 --method bicgstab,p-bicgstab"
                                + " --max-iterations 54 --json")
                        .list("pipelining_pays"))
                .extracting("ranks", "pays")
                .containsExactly(tuple(2, false));
    }

    @Test
    void aSolveThatFailsHasNoTurningPoint() throws IOException {
        Command sweep = run("sweep ptp1:30 --ranks 2 --machine classroom --max-iterations 2 --json");
        assertThat(sweep.list("tolerated_latencies")).isEmpty();
        assertThat(sweep.list("winner_changes")).isEmpty();
    }

    @Test
    void scalingTellsFromWhichRankCountPipeliningPays() throws IOException {
        String words = "scale ptp1:160 --machine classroom --ranks 1,2,32,64 --skip-solves";
        assertThat(run(words + " --json").list("pipelining_pays"))
                .extracting("variant", "loses_on_ranks", "ranks", "pays")
                .containsExactly(tuple("p-bicgstab", 2, 32, true));
        assertThat(run(words).out()).contains("Pipelining clearly pays from 32 ranks");
        assertThat(run(words + " --fabric none").out()).contains("Pipelining does not clearly pay up to 64 ranks");
    }
}
