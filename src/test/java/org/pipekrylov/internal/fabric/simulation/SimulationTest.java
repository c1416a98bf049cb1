package org.pipekrylov.internal.fabric.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.OperationLog.Event;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MachineBuilder;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.value.Progress;

/** The virtual clock, on tapes written by hand. Work takes a nanosecond a byte. */
class SimulationTest {
    private static final CoreRates CORE = CoreRates.ofBandwidth(1e9);
    private static final Machine QDR = Machine.of(FabricPreset.IB_QDR);

    static IntStream rankCounts() {
        return IntStream.concat(IntStream.rangeClosed(1, 17), IntStream.of(64, 240));
    }

    @ParameterizedTest
    @MethodSource("rankCounts")
    void aReductionTakesTheHopsOfItsCriticalPathTimesTheLinkTime(int ranks) {
        int hops = longestChain(ranks);
        assertThat(Butterfly.criticalHops(ranks)).isEqualTo(hops);
        assertThat(Simulation.pureReductionNanos(ranks, 1, false, QDR)).isEqualTo(hops * 1300.0);
        for (Progress progress : Progress.values()) {
            Machine plain = Machine.of(FabricPreset.EFA).withProgress(progress);
            assertThat(Simulation.pureReductionNanos(ranks, 1, false, plain)).isEqualTo(hops * 16_200.0);
            assertThat(Simulation.pureReductionNanos(ranks, 1, false, plain.withReductionNanos(7000)))
                    .isCloseTo(hops * 16_200.0 + 7000, within(1e-6));
        }
    }

    @Test
    void stagesWithinANodeGoThroughSharedMemoryAndTheOthersQueueAtItsLink() {
        assertThat(Simulation.pureReductionNanos(16, 1, false, nodesOf(4, FabricPreset.EFA)))
                .isEqualTo(2 * 280.0 + 2 * 16_200.0);
        // The last of a node's four messages leaves three gaps late. In the next stage they are already that far apart.
        assertThat(Simulation.pureReductionNanos(16, 1, false, nodesOf(4, FabricPreset.IB_QDR)))
                .isEqualTo(2 * 280.0 + 2 * 1300.0 + 3 * 150);
    }

    @Test
    void aLongerMessagePaysForItsBytes() {
        assertThat(Simulation.pureReductionNanos(2, 101, false, QDR)).isEqualTo(1300 + 800 / 4.0);
    }

    @Test
    void aHaloCostsItsPackingAndASenderOnlyItsOverheadWhateverTheReductionLatency() {
        assertThat(exchange(QDR.withReductionNanos(1e6), 1, 1, -1)).containsExactly(20 + 120.0, 20 + 1300.0 + 16);
    }

    @Test
    void theRanksOfANodeShareItsLink() {
        double alone = 20 * 1001 + 1300 + 2000 + 16 * 1001;
        assertThat(exchange(QDR, 1001, 2, 3, -1, -1).subList(2, 4)).containsExactly(alone, alone);
        assertThat(exchange(nodesOf(2, FabricPreset.IB_QDR), 1001, 2, 3, -1, -1).subList(2, 4))
                .containsExactly(alone, alone + 2000);
        // Two senders on nodes of their own meet at the receiver's link.
        assertThat(exchange(QDR, 1001, 2, 2, -1).get(2)).isEqualTo(alone + 2000 + 16 * 1001);
    }

    /** Rank 1 posts late and then hides the reduction. Rank 0 waits for it, but is never the one that sets the pace. */
    @Test
    void waitingForALateRankIsNeitherExposedNorTheTimeOfAReduction() {
        List<OperationLog> logs = List.of(new OperationLog(), new OperationLog());
        for (int rank = 0; rank < 2; rank++) {
            OperationLog log = logs.get(rank);
            log.add(Event.BEGIN_ITERATIONS, 0);
            for (int iteration = 0; iteration < 100; iteration++) {
                log.addWork(Phase.VECTOR, WorkKind.VECTOR_PASSES, rank * 50_000, rank * 50_000, 0);
                log.add(Event.POST, 1);
                log.addWork(Phase.SPMV, WorkKind.STENCIL_PRODUCTS, 5000, 5000, 0);
                log.add(Event.COLLECT, 0);
                log.add(Event.ITERATED, 1);
            }
            log.add(Event.FINISH, 0);
        }
        Profile profile = Simulation.profile(
                logs, Machine.UNDELAYED.withReductionNanos(1000).simulatedAt(CORE), 0, Tracing.OFF);
        assertThat(profile.exposedNanos()).isLessThan(10);
        assertThat(profile.reductionTimes().getMaxValue()).isBetween(1000L, 1010L);
        assertThat(profile.totalNanos(Phase.IMBALANCE)).isGreaterThan(100 * 45_000 / 2.0);
    }

    @Test
    void aLogGivesBackEveryStepHoweverManyDiffer() {
        OperationLog log = new OperationLog();
        for (int step = 0; step < 3000; step++) {
            log.addWork(Phase.SPMV, WorkKind.STENCIL_PRODUCTS, step % 700 + 0.5 * (step % 2), 7, 8);
            log.add(Event.POST, step % 3);
        }
        for (int step = 0; step < 3000; step++) {
            assertThat(log.step(step))
                    .containsExactly(
                            0, 0, 1, step % 700 + 0.5 * (step % 2), 7, 8, Event.POST.ordinal(), step % 3, 0, 0, 0, 0);
        }
        assertThat(log.step(2100)).isSameAs(log.step(0));
    }

    private static Machine nodesOf(int ranks, FabricPreset fabric) {
        MachineBuilder machine = new MachineBuilder();
        machine.usualFabric(fabric);
        machine.ranksPerNode(ranks);
        return machine.build();
    }

    /** Returns when each rank finishes one exchange, in which it sends to the given rank, or with -1 to none. */
    private static List<Double> exchange(Machine machine, int values, int... receivers) {
        List<OperationLog> logs = new ArrayList<>();
        for (int receiver : receivers) {
            OperationLog log = new OperationLog();
            log.describe(
                    0,
                    receiver < 0
                            ? new OperationLog.Channel(new int[0], new int[0])
                            : new OperationLog.Channel(new int[] {receiver}, new int[] {values}));
            Stream.of(Event.SEND, Event.RECEIVE, Event.FINISH).forEach(event -> log.add(event, 0));
            logs.add(log);
        }
        return Simulation.profile(logs, machine.simulatedAt(CORE), 0, new Tracing(8, true)).traces().stream()
                .map(spans -> spans.end(spans.size() - 1))
                .toList();
    }

    /** Plays recursive doubling on paper, counting hops. */
    private static int longestChain(int ranks) {
        int core = Integer.highestOneBit(ranks);
        int extra = ranks - core;
        int[] hops = IntStream.range(0, core).map(i -> i < extra ? 1 : 0).toArray();
        for (int distance = 1; distance < core; distance *= 2) {
            int[] before = hops.clone();
            for (int i = 0; i < core; i++) {
                hops[i] = Math.max(before[i], before[i ^ distance] + 1);
            }
        }
        return IntStream.range(0, core)
                .map(i -> hops[i] + (i < extra ? 1 : 0))
                .max()
                .orElseThrow();
    }
}
