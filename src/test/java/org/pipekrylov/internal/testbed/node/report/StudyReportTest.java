package org.pipekrylov.internal.testbed.node.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.pipekrylov.internal.fabric.host.Arrangement.PACKED;
import static org.pipekrylov.internal.fabric.host.Arrangement.SPREAD;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.node.Effort;
import org.pipekrylov.internal.testbed.node.Fork;
import org.pipekrylov.internal.testbed.node.MadeUpRuns;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Scaling;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.text.Fields;

class StudyReportTest {
    private static final Study BIG = MadeUpRuns.measured(MadeUpRuns.planned(MadeUpRuns.BIG, Effort.QUICK), point -> 1);

    private static Point.Iteration iteration(Scaling scaling, int ranks) {
        return (Point.Iteration) BIG.plan().stream()
                .filter(point -> point.topic().startsWith(scaling.words()) && point.ranks() == ranks)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void eachStageOfTheButterflyPaysAtItsOwnLevel() {
        Limits limits = new Limits(BIG);
        assertThat(limits.butterflyNanos(PACKED, 16, Carrier.RING).orElseThrow())
                .isCloseTo(3 * 100 + 300, withinPercentage(1e-6));
        assertThat(limits.butterflyNanos(SPREAD, 16, Carrier.RING).orElseThrow())
                .isCloseTo(300 + 2 * 400 + 700, withinPercentage(1e-6));
        assertThat(limits.butterflyNanos(PACKED, 7, Carrier.FLAG).orElseThrow())
                .isCloseTo(4 * 50, withinPercentage(1e-6));
        assertThat(new Limits(BIG.with(List.of(), Map.of())).butterflyNanos(PACKED, 2, Carrier.RING))
                .isEmpty();
    }

    @Test
    void theRoofIsDrawnOnlyBeyondTheCaches() {
        Limits limits = new Limits(BIG);
        Point.Iteration all = iteration(Scaling.WEAK, 128);
        assertThat(limits.memoryNanos(all).orElseThrow())
                .isCloseTo(150.0 * all.rows() / (8 * 36), withinPercentage(1e-6));
        assertThat(limits.memoryNanos(iteration(Scaling.WEAK, 16))).isEmpty();
        assertThat(limits.memoryNanos(iteration(Scaling.STRONG_SMALL, 1))).isEmpty();
    }

    @Test
    void theVerdictAndTheBoundariesAreTheMachines() {
        Report report = StudyReport.of(BIG);
        assertThat(report.verdict().get(0)).isEqualTo("The memory gives 20 GB/s on 1 core and 288 GB/s on 128 cores.");
        assertThat(report.verdict().get(1)).contains("40 ns within a core", "700 ns within a node");
        assertThat(report.text().replace('\n', ' '))
                .contains(
                        "In weak scaling on 128 cores",
                        "for bicgstab (11% of the ideal speed, 90% of the memory's roof)",
                        "for bicgstab (46% of the ideal speed)");
        List<Fields> charts = report.charts().get();
        assertThat(charts.get(0).asMap().get("marks"))
                .hasToString(
                        "[{at=8.0, text=1 shared cache}, {at=16.0, text=1 NUMA domain}, {at=64.0, text=1 socket}]");
        assertThat(charts.get(5).asMap().get("marks"))
                .hasToString(
                        "[{at=2.0, text=2 sockets}, {at=8.0, text=8 NUMA domains}, {at=16.0, text=16 shared caches}]");
    }

    @ParameterizedTest
    @CsvSource({"PINNED, unpinned", "CORE_SHARE, disturbed", "UNMOVED, moved", "COMPILED, cold"})
    void oneSpoiltForkPutsItsPointInDoubt(Figure spoilt, String doubt) {
        List<Fork> forks = new ArrayList<>(BIG.forks());
        Fork last = forks.remove(forks.size() - 1);
        Map<Figure, Double> figures = new EnumMap<>(last.figures());
        figures.put(spoilt, 0.5);
        forks.add(new Fork(last.point(), last.operationNanos(), figures));
        Report report = StudyReport.of(BIG.with(forks, Map.of()));
        assertThat(report.warnings())
                .singleElement()
                .asString()
                .startsWith("At 1 of ")
                .contains("'" + doubt + "'");
        assertThat(report.charts().get().get(5).asMap().toString()).contains("in doubt");
    }

    @Test
    void aTriadThatCachesCouldHoldIsInDoubt() {
        Point cramped = new Point.Bandwidth(SPREAD, 16, 64);
        Study study = BIG.with(List.of(MadeUpRuns.fork(MadeUpRuns.BIG, cramped, 1)), Map.of());
        assertThat(Doubt.about(study, cramped)).containsExactly(Doubt.CACHED);
    }

    @Test
    void aRunThatWasCutShortAnywhereHasItsCharts() {
        Topology untold = new Topology(List.of(), 3, 0);
        for (Topology topology : List.of(MadeUpRuns.BIG, untold, new Topology(List.of(), 1, 0))) {
            Study whole = MadeUpRuns.measured(MadeUpRuns.planned(topology, Effort.QUICK.withForks(1)), point -> 1);
            for (int forks = 1; forks <= whole.forks().size(); forks++) {
                Study cut = whole.with(whole.forks().subList(0, forks), Map.of());
                assertThat(StudyReport.of(cut).charts().get())
                        .isNotEmpty()
                        .noneMatch(chart -> chart.asMap().toString().contains("null"));
            }
        }
    }
}
