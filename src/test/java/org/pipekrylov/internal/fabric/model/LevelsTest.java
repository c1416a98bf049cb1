package org.pipekrylov.internal.fabric.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.simulation.Simulation;

class LevelsTest {
    private static final Machine CLUSTER = Machine.of(BuiltInMachine.CLUSTER.hardware());
    private static final CoreRates CORE = CoreRates.ofBandwidth(100e9);

    private static double bytesPerSecond(Machine machine, int ranks, int rank, double workingBytes) {
        return 1e9
                / machine.layout(ranks)
                        .speedOf(rank, CORE, workingBytes)
                        .nanosPerByte(Phase.VECTOR, WorkKind.VECTOR_PASSES, 1);
    }

    /** ARCHER2's mean times for 8 bytes, in microseconds. The machine has only its times between pairs of cores. */
    @ParameterizedTest
    @CsvSource({"128, 4.94", "256, 8.42", "512, 10.24", "1024, 13.07", "2048, 16.24", "4096, 21.26"})
    void messagesAlonePredictAMeasuredAllreduce(int ranks, double micros) {
        assertThat(Simulation.pureReductionNanos(ranks, 1, true, CLUSTER))
                .isCloseTo(1e3 * micros, withinPercentage(16));
    }

    @Test
    void eachStagePaysAtItsOwnLevel() {
        assertThat(Simulation.pureReductionNanos(8, 1, true, CLUSTER)).isEqualTo(2 * 340 + 740);
        assertThat(Simulation.pureReductionNanos(8, 1, true, CLUSTER.withPlacement(Arrangement.SPREAD)))
                .isEqualTo(2 * 760 + 1270);
        assertThat(IntStream.of(1, 4, 16, 64, 128)
                        .mapToDouble(to -> CLUSTER.layout(256).link(0, to).transitNanos(1))
                        .toArray())
                .containsExactly(340, 740, 760, 1270, 2610);
    }

    /** Noctua 2's triad, in GB/s. The machine has only the rates of one core and of one domain. */
    @ParameterizedTest
    @CsvSource({
        "16, PACKED, 30.2",
        "32, PACKED, 60.8",
        "2, SPREAD, 51.3",
        "8, SPREAD, 206.8",
        "16, SPREAD, 230.6",
        "128, SPREAD, 266.3"
    })
    void twoRatesPredictAMeasuredTriad(int ranks, Arrangement placement, double gigabytes) {
        assertThat(ranks * bytesPerSecond(CLUSTER.withPlacement(placement), ranks, 0, 1e12))
                .isCloseTo(1e9 * gigabytes, withinPercentage(10));
    }

    @Test
    void theLastRanksHaveTheirDomainToThemselves() {
        assertThat(bytesPerSecond(CLUSTER, 18, 15, 1e15)).isCloseTo(30e9 / 16, withinPercentage(1e-3));
        assertThat(bytesPerSecond(CLUSTER, 18, 16, 1e15)).isCloseTo(30e9 / 2, withinPercentage(1e-3));
    }

    @Test
    void onlyWhatNoCacheHoldsIsChargedToMemory() {
        double caches = (512 << 10) + (16 << 20) / 4;
        assertThat(bytesPerSecond(CLUSTER, 128, 0, caches)).isCloseTo(100e9, withinPercentage(1e-6));
        assertThat(bytesPerSecond(CLUSTER, 128, 0, 2 * caches)).isCloseTo(2 * 30e9 / 16, withinPercentage(1e-6));
        // A lone rank has the whole shared cache, and waits for nothing but its own loads.
        assertThat(bytesPerSecond(CLUSTER, 1, 0, 2 * caches)).isCloseTo(100e9, withinPercentage(1e-6));
        assertThat(bytesPerSecond(CLUSTER, 1, 0, 33 << 20))
                .isCloseTo(1 / (0.5 / 100e9 + 0.5 / 26e9), withinPercentage(1e-6));
    }

    @Test
    void aLevelWithoutALinkTakesThatOfTheNextInItsNode() {
        LogGp socket = new LogGp(700, 0, 0, 0);
        LogGp network = new LogGp(2000, 0, 0, 0);
        Hierarchy some = Hierarchy.of(
                List.of(Level.of(4, null), Level.of(16, socket), Level.of(32, null), Level.of(Level.ALL, network)), 0);
        assertThat(IntStream.range(0, 4).mapToObj(some::link)).containsExactly(socket, socket, socket, network);
        assertThat(Hierarchy.of(List.of(Level.of(4, null), Level.of(Level.ALL, network)), 0)
                        .link(0))
                .isEqualTo(FabricPreset.SHM.link());
    }

    @Test
    void fewerRanksThanCoresAreSpreadWithinEachNode() {
        MachineBuilder half = new MachineBuilder();
        half.hardware(BuiltInMachine.CLUSTER.hardware());
        half.ranksPerNode(4);
        half.placement(Arrangement.SPREAD);
        assertThat(IntStream.range(0, 6).map(half.build().layout(6)::core)).containsExactly(0, 16, 64, 80, 128, 192);
    }
}
