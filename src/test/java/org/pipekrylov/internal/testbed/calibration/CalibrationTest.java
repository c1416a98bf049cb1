package org.pipekrylov.internal.testbed.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.MadeUpSys;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.testbed.machinefile.MachineFile;
import org.pipekrylov.internal.testbed.machinefile.MachineWriter;

/** All of a calibration but its timing. */
class CalibrationTest {
    @TempDir
    Path folder;

    private List<Core> cores(String mask, int ranks) throws IOException {
        return Arrangement.PACKED.cores(
                MadeUpSys.seenBy(MadeUpSys.twoSockets(128, cpu -> cpu).writeTo(folder), mask, 128), ranks);
    }

    private static FoundLevels oneNode(List<Core> cores) {
        return FoundLevels.of(cores, Collections.nCopies(cores.size(), 0), 1 << 20, 32 << 20);
    }

    @Test
    void theLevelsOfTwoSocketsAreFound() throws IOException {
        FoundLevels found = oneNode(cores("0-127", 128));
        assertThat(found.hierarchy().levels()).map(Level::cores).containsExactly(1, 8, 16, 64, 128, Level.ALL);
        assertThat(found.hierarchy().levels())
                .map(Level::cache)
                .containsExactly(Cache.of(1 << 20), Cache.of(32 << 20), null, null, null, null);
        assertThat(found.linked())
                .map(found::pairAt)
                .containsExactly(List.of(0, 1), List.of(7, 8), List.of(15, 16), List.of(63, 64));
        assertThat(Team.fillingEachLevel(SingleProcess.INSTANCE, found))
                .map(Team::ranks)
                .containsExactly(1, 8, 16, 64, 128);
        assertThat(Topology.innerCacheBytes(folder, 0)).isEqualTo(1 << 20);
    }

    @ParameterizedTest
    @CsvSource({"0-127, 24", "0-127, 3", "3-127, 125", "'0,8,16,24,64', 5", "5-20, 16"})
    void levelsNestHoweverTheCoresAreCut(String mask, int ranks) throws IOException {
        FoundLevels found = oneNode(cores(mask, ranks));
        List<Level> levels = found.hierarchy().levels();
        assertThat(found.hierarchy().ranksPerNode()).isEqualTo(ranks);
        assertThat(Team.fillingEachLevel(SingleProcess.INSTANCE, found))
                .last()
                .extracting(Team::ranks)
                .isEqualTo(ranks);
        assertThat(found.linked()).isNotEmpty().allSatisfy(place -> {
            assertThat(levels.get(place).cores() % levels.get(place - 1).cores())
                    .isZero();
            assertThat(found.levels()
                            .applyAsInt(
                                    found.pairAt(place).get(0),
                                    found.pairAt(place).get(1)))
                    .isEqualTo(place);
        });
    }

    @Test
    void processesThatAreDealtRoundTheSocketsOfTwoNodesAreSorted() {
        FoundLevels found = FoundLevels.of(
                IntStream.range(0, 8)
                        .mapToObj(rank -> new Core(rank % 2, rank % 2, rank % 2, List.of()))
                        .toList(),
                List.of(0, 0, 0, 0, 1, 1, 1, 1),
                0,
                0);
        assertThat(found.linked()).map(found::pairAt).containsExactly(List.of(0, 2), List.of(2, 1), List.of(0, 4));
        assertThat(IntStream.of(5, 6, 0).map(rank -> found.levels().applyAsInt(4, rank)))
                .containsExactly(2, 1, 3);
    }

    @Test
    void theStagesMakeEachMeasuredReduction() {
        FoundLevels found = FoundLevels.of(List.of(), List.of(0, 0, 0, 0, 1, 1, 1, 1), 0, 0);
        Hierarchy levels = found.hierarchy()
                .with(1, level -> level.withLink(new LogGp(100, 0, 0, 0)))
                .withNetwork(new LogGp(2000, 0, 0, 0));
        levels = Calibrator.withStage(levels, found.levels(), 1, new Hardware.Reduction(4, 300, 900, 0), true);
        levels = Calibrator.withStage(levels, found.levels(), 2, new Hardware.Reduction(8, 2800, 5000, 0), true);
        Machine machine = Machine.UNDELAYED.with(levels);
        assertThat(Stream.of(true, false).flatMap(blocking -> Stream.of(4, 8, 16)
                        .map(ranks -> Simulation.pureReductionNanos(ranks, 1, blocking, machine))))
                .containsExactly(300.0, 2800.0, 5300.0, 900.0, 5000.0, 9100.0);
    }

    @Test
    void aFitFindsAMachineFromItsTimesAndItsFileKeepsIt() throws IOException {
        Hierarchy stated = oneNode(cores("0-127", 16))
                .hierarchy()
                .withEach(level -> level.cores() == Level.ALL
                        ? level
                        : level.withMemory(Rates.of(level.cores() == 1 ? 30e9 : 50e9)));
        Hierarchy real = stated.with(0, level -> level.withCache(Cache.of(7e5)).withMemory(Rates.of(18e9)))
                .with(1, level -> level.withCache(new Cache(2e7, 1, 1, Rates.of(45e9))))
                .with(2, level -> level.withMemory(Rates.of(70e9)));
        CoreRates core = new CoreRates(CoreRates.TYPICAL.rates().times(1.6), Map.of(WorkKind.VECTOR_PASSES, 90.0));
        WorkFit fit = new WorkFit(stated, samples(real, core, List.of(1, 8, 16), 1e5));
        fit.improve();
        assertThat(fit.uncertainty()).isEqualTo(0.1);

        Path file = folder.resolve("m.json");
        MeasuredLink link = new MeasuredLink(
                List.of(new MeasuredLink.Sample(8, 200, 50, 60), new MeasuredLink.Sample(800, 400, 90, 70)));
        Level.Stage stage = new Level.Stage(10, 20, 30);
        Hierarchy linked = fit.hierarchy().with(1, level -> level.withLink(link).withStage(stage));
        try (OutputStream out = Files.newOutputStream(file)) {
            MachineWriter.write(
                    new Hardware("\"made up\"", linked.levels(), 16, fit.core(), null, List.of(), false, 16, 0.125),
                    out);
        }
        Hardware read = MachineFile.read(file);
        assertThat(read)
                .extracting("description", "movesOn", "measuredRanks", "uncertainty")
                .containsExactly("\"made up\"", false, 16, 0.125);
        assertThat(read.levels().get(1))
                .extracting(Level::link, Level::stage)
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                .isEqualTo(List.of(link, stage));
        // Neither these rank counts nor these sizes were sampled.
        List<WorkBenchmark.Sample> expected = samples(real, core, List.of(3, 12), 1.5e5);
        List<WorkBenchmark.Sample> predicted = samples(read.hierarchy(), read.core(), List.of(3, 12), 1.5e5);
        for (int index = 0; index < expected.size(); index++) {
            assertThat(predicted.get(index).nanosPerByte())
                    .isCloseTo(expected.get(index).nanosPerByte(), withinPercentage(6));
        }
    }

    @Test
    void aCoresOwnCacheCannotStandInForTheSharedOne() throws IOException {
        Hierarchy stated = oneNode(cores("0-127", 2)).hierarchy();
        Hierarchy seeming = stated.with(0, level -> level.withCache(Cache.of(8 << 20)))
                .with(1, level -> level.withCache(new Cache(32 << 20, 1, 1, Rates.of(20e9))));
        WorkFit fit = new WorkFit(stated, samples(seeming, CoreRates.TYPICAL, List.of(1, 2), 1e5));
        fit.improve();
        assertThat(fit.hierarchy().levels().get(0).cache().efficiency()).isEqualTo(2);
    }

    @Test
    void aFitThatNeverLeftTheCachesSaysThatItIsUnsure() throws IOException {
        Hierarchy levels = oneNode(cores("0-127", 2)).hierarchy().with(1, level -> level.withMemory(Rates.of(5e10)));
        assertThat(new WorkFit(levels, samples(levels, CoreRates.TYPICAL, List.of(1), 1e5)).uncertainty())
                .isEqualTo(0.5);
        List<WorkBenchmark.Sample> small = samples(levels, CoreRates.TYPICAL, List.of(2), 1e5).stream()
                .filter(sample -> sample.workingBytes() < 3e7)
                .toList();
        assertThat(new WorkFit(levels, small).uncertainty()).isEqualTo(0.5);
    }

    private static List<WorkBenchmark.Sample> samples(
            Hierarchy levels, CoreRates core, List<Integer> counts, double fewestBytes) {
        List<WorkBenchmark.Sample> samples = new ArrayList<>();
        for (int ranks : counts) {
            for (double bytes = fewestBytes; bytes < 3e8; bytes *= 2.5) {
                for (WorkKind kind : WorkKind.ALL) {
                    OperationLog.Work work = new OperationLog.Work(Phase.VECTOR, kind, bytes / 4, bytes / 4, 0);
                    double nanos = new Layout(levels, Arrangement.PACKED, ranks)
                            .speedOf(0, core, bytes)
                            .nanosPerByte(work);
                    samples.add(new WorkBenchmark.Sample(ranks, bytes, List.of(work), nanos, 0, 1));
                }
            }
        }
        return samples;
    }
}
