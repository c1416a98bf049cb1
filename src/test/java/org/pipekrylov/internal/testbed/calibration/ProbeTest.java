package org.pipekrylov.internal.testbed.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.CpuList;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class ProbeTest {
    private static Map<Figure, Double> figures(Probe probe) {
        try (probe) {
            probe.batch();
            return probe.figures();
        }
    }

    @Test
    void evenALoneRankRunsOnTheCoreThatWasChosen() {
        List<Core> cores = Cores.topology().cores();
        assumeTrue(!cores.isEmpty(), "the system does not tell its cores");
        Core last = cores.get(cores.size() - 1);
        try (PinnedRanks ranks = new PinnedRanks(1, List.of(last), 1)) {
            ranks.run(rank -> assertThat(Topology.text(Path.of("/proc/thread-self/status")))
                    .contains("Cpus_allowed_list:\t" + CpuList.format(last.cpus()) + "\n"));
            assertThat(ranks.conditions()).containsEntry(Figure.PINNED, 1.0);
        }
    }

    @Test
    void ranksThatCouldNotBePinnedSaySo() {
        for (List<Core> cores : List.of(List.<Core>of(), List.of(new Core(0, 0, 0, List.of(8191))))) {
            try (PinnedRanks ranks = new PinnedRanks(1, cores, 1)) {
                ranks.run(rank -> {});
                assertThat(ranks.conditions()).containsEntry(Figure.PINNED, 0.0);
            }
        }
    }

    @Test
    @Tag("long")
    void theTriadNotesItsConditions() {
        assertThat(figures(new TriadProbe(Arrangement.SPREAD, 1, 24)))
                .containsOnlyKeys(Figure.PINNED, Figure.CORE_SHARE, Figure.UNMOVED);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("long")
    void messagesGoToAndFroBatchAfterBatch(Carrier carrier) {
        assertThat(figures(new PingPongProbe(Level.NODE, carrier))).containsOnlyKeys(Figure.PINNED, Figure.CORE_SHARE);
    }

    @Test
    @Tag("long")
    void percentilesRise() {
        Map<Figure, Double> figures = figures(new AllreduceProbe(Arrangement.PACKED, 2, 0));
        assertThat(List.of(Figure.P50, Figure.P90, Figure.P99, Figure.P99_9))
                .map(figures::get)
                .isSorted()
                .allMatch(nanos -> nanos > 0);
    }

    @Test
    @Tag("long")
    void anIterationMovesMoreThanItsVectorsHold() {
        Problem problem = Problem.withKnownSolution("grid", Generators.poisson2d(64, 64));
        Map<Figure, Double> figures =
                figures(new IterationProbe(problem, Settings.of(Method.CG, Preconditioner.NONE, 1), 10));
        assertThat(figures.get(Figure.BYTES_HELD))
                .isBetween(4.0 * Double.BYTES * 64 * 64, figures.get(Figure.BYTES_MOVED));
    }
}
