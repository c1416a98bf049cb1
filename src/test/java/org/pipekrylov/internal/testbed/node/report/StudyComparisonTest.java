package org.pipekrylov.internal.testbed.node.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.testbed.node.Effort;
import org.pipekrylov.internal.testbed.node.MadeUpRuns;
import org.pipekrylov.internal.testbed.node.NodeDescription;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;

class StudyComparisonTest {
    private static final Study PLANNED = MadeUpRuns.planned(MadeUpRuns.SMALL, Effort.QUICK.withForks(5));

    private static Study run(ToDoubleFunction<Point> factor) {
        return MadeUpRuns.measured(PLANNED, factor);
    }

    private static String text(Study first, Study second) {
        return ComparisonReport.of("a", first, "b", second).text().replace('\n', ' ');
    }

    @ParameterizedTest
    @CsvSource({"0.05, 1, 12.706", "0.05, 2, 4.303", "0.01, 4, 4.604", "0.001, 8, 5.041", "0.001, 120, 3.373"})
    void criticalValuesAreThoseOfTheTables(double probability, double freedom, double tabled) {
        assertThat(StudentT.critical(probability, freedom)).isCloseTo(tabled, withinPercentage(0.05));
    }

    /** Without the correction for 14 comparisons, many of these pairs would show a change. */
    @Test
    void noiseAloneRarelyShowsAnyChange() {
        long alarms = IntStream.range(0, 60)
                .filter(seed -> !StudyComparison.of(
                                run(MadeUpRuns.noise(seed, 0.3)), run(MadeUpRuns.noise(1000 + seed, 0.3)))
                        .beyondNoise()
                        .isEmpty())
                .count();
        assertThat(alarms).isLessThanOrEqualTo(6);
    }

    @Test
    void whatChangedIsFoundWithItsDirection() {
        Map<String, Double> times =
                Map.of("memory bandwidth, spread, 2 ranks", 1.25, "a message within a shared cache, bare flag", 0.5);
        ToDoubleFunction<Point> noise = MadeUpRuns.noise(2, 0.02);
        Study first = run(MadeUpRuns.noise(1, 0.02));
        Study second = run(point -> noise.applyAsDouble(point) * times.getOrDefault(point.label(), 1.0));
        List<Change> changes = StudyComparison.of(first, second).beyondNoise();
        assertThat(changes).map(Change::label).containsExactlyInAnyOrderElementsOf(times.keySet());
        changes.forEach(
                change -> assertThat(change.speedUp()).isCloseTo(1 / times.get(change.label()), withinPercentage(4)));
        assertThat(text(first, second)).contains("Of 14 figures, 2 changed beyond the noise: 1 faster and 1 slower.");
    }

    @Test
    void forksThatAgreeExactlyStillLeaveRoomForDrift() {
        assertThat(text(run(point -> 1), run(point -> 1.02))).contains("none changed", "described alike");
        assertThat(text(run(point -> 1), run(point -> 1.05))).contains("0 faster and 14 slower");
    }

    @Test
    void oneForkShowsNoNoiseAndSoNoChange() {
        Study single = MadeUpRuns.measured(MadeUpRuns.planned(MadeUpRuns.SMALL, Effort.QUICK.withForks(1)), point -> 9);
        assertThat(text(run(point -> 1), single))
                .contains("14 figures cannot be judged")
                .doesNotContain("changed beyond");
    }

    @Test
    void otherMachinesAreComparedWhereTheyMeasuredTheSame() {
        Study big = MadeUpRuns.measured(MadeUpRuns.planned(MadeUpRuns.BIG, Effort.QUICK), point -> 1);
        NodeDescription node = new NodeDescription(MadeUpRuns.BIG, Map.of("jdk", "25"), List.of("-XX:+UseG1GC"));
        Study second = new Study("", "", "", node, 3, big.plan(), big.forks(), Map.of());
        StudyComparison comparison = StudyComparison.of(run(point -> 1), second);
        assertThat(comparison.changes()).hasSize(6);
        assertThat(comparison.onlyBefore()).hasSize(8).allMatch(point -> point.part() == Point.Part.ITERATIONS);
        assertThat(comparison.onlyAfter()).hasSize(big.plan().size() - 5);
        assertThat(text(run(point -> 1), second))
                .contains(
                        "differ in jdk: first 17; then 25.",
                        "differ in cpu: first Made-up CPU; then unknown.",
                        "Only the first has the JVM options -Xmx192g",
                        "Only the second has the JVM options -XX:+UseG1GC",
                        "Only in the second run memory bandwidth, packed, 2 ranks");
    }
}
