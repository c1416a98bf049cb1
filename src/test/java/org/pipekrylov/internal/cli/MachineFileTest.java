package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.testbed.machinefile.MachineFile;
import org.pipekrylov.value.Progress;

/** The sample is a file of version 1, and must stay as it is. */
class MachineFileTest {
    private static final Path SAMPLE = Path.of("src/test/resources/machines/version-1.json");

    @TempDir
    Path folder;

    private Map<String, Object> predict(Path file, String words) throws IOException {
        return Command.run("solve --kernels scalar --json --iterations 6 " + words + " --machine", file)
                .succeeded()
                .json();
    }

    private Path edited(String old, String replacement) throws IOException {
        assertThat(SAMPLE).content().contains(old);
        return Files.writeString(
                folder.resolve("m.json"), Files.readString(SAMPLE).replace(old, replacement));
    }

    /** The sample's rates hold for its four ranks a node. Its passes slow down as their data leave the cache. */
    @Test
    void fewerRanksOnANodeHaveMoreOfItsMemory() throws IOException {
        Path file = edited(
                "\"version\": 1,",
                "\"version\": 2, \"shared_memory\": [{\"ranks\": 1, \"bytes_per_second\":"
                        + " 8e9}, {\"ranks\": 4, \"bytes_per_second\": 2e9}],");
        MeasuredWork work = MachineFile.read(file).curves();
        assertThat(IntStream.of(1, 2, 4, 8)
                        .mapToDouble(ranks -> work.nanosPerByte(work.vector(), 1e9, ranks))
                        .toArray())
                .containsExactly(new double[] {1 / 16.0, 1 / 8.0, 1 / 4.0, 1 / 4.0}, within(1e-12));
        assertThat(work.nanosPerByte(work.vector(), 1e3, 1)).as("in the cache").isEqualTo(1 / 16.0);
        String words = "poisson2d:100 --method cg --ranks ";
        assertThat(Command.number(predict(file, words + 1), "vector_seconds"))
                .isLessThan(0.9 * Command.number(predict(SAMPLE, words + 1), "vector_seconds"));
        assertThat(predict(file, words + 8).get("vector_seconds"))
                .isEqualTo(predict(SAMPLE, words + 8).get("vector_seconds"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void anEditorsEncodingChangesNoCost(String encoding) throws IOException {
        Path file = Files.write(
                folder.resolve("m.json"),
                Files.readString(SAMPLE).replace("made-up", "f\u00fcr").getBytes(encoding));
        assertThat(MachineFile.read(file).reductions())
                .isEqualTo(MachineFile.read(SAMPLE).reductions());
    }

    /** Eight ranks lie halfway between two measurements, and each hop beyond sixteen costs what the last two did. */
    @ParameterizedTest
    @CsvSource({"2, 1, 3, false", "4, 2, 6, false", "8, 7, 16, false", "16, 12, 26, false", "64, 22, 46, true"})
    void theTwoKindsOfReductionAreCostedApart(int ranks, double blocking, double nonBlocking, boolean extrapolated)
            throws IOException {
        Map<String, Object> plain = predict(SAMPLE, "poisson2d:20 --method cg-cg --ranks " + ranks);
        assertThat(Command.number(plain, "pure_reduction_seconds")).isCloseTo(blocking * 1e-6, within(1e-12));
        assertThat(plain).containsEntry("extrapolated", extrapolated).containsEntry("clock", "virtual");
        assertThat(Command.number(
                        predict(SAMPLE, "poisson2d:20 --method p-cg --ranks " + ranks), "pure_reduction_seconds"))
                .isCloseTo(nonBlocking * 1e-6, within(1e-12));
    }

    /**
     * Ranks with equal work lose what was measured, unless the reduction moves on: then only the rank's own part of it.
     */
    @ParameterizedTest
    @CsvSource({"NONE, 20000", "OFFLOAD, 500"})
    void longWorkHidesWhatWasMeasuredToBeHidden(Progress progress, double exposedNanos) throws IOException {
        OperationLog log = new OperationLog();
        log.add(OperationLog.Event.BEGIN_ITERATIONS, 0);
        log.add(OperationLog.Event.POST, 1);
        log.addWork(Phase.SPMV, WorkKind.STENCIL_PRODUCTS, 1e6, 1e6, 0);
        log.add(OperationLog.Event.COLLECT, 0);
        log.add(OperationLog.Event.ITERATED, 1);
        log.add(OperationLog.Event.FINISH, 0);
        Machine machine = Machine.of(MachineFile.read(SAMPLE)).withProgress(progress);
        assertThat(Simulation.profile(
                                Collections.nCopies(16, log),
                                machine.simulatedAt(CoreRates.ofBandwidth(1e9)),
                                0,
                                Tracing.OFF)
                        .exposedNanos())
                .isCloseTo(exposedNanos, within(1e-6));
    }

    @Test
    void workIsChargedAtTheRateOfItsKindAndSize() throws IOException {
        Hardware calibration = MachineFile.read(SAMPLE);
        assertThat(Stream.of(1.0, 1e6, 1e9)
                        .map(bytes -> Math.round(1
                                / MeasuredWork.nanosPerByte(calibration.curves().vector(), bytes))))
                .containsExactly(16L, 8L, 4L);
        assertThat(Stream.of(1, 51, 202)
                        .map(calibration.hierarchy().link(0)::transitNanos)
                        .map(Math::round))
                .containsExactly(1000L, 2000L, 6000L);
        String words = "ptp1:40 --ranks 1 --pc ilu0";
        Map<String, Object> before = predict(SAMPLE, words);
        Map<String, Object> after = predict(edited("\"bytes_per_second\": 1e9", "\"bytes_per_second\": 4e9"), words);
        assertThat(Command.number(before, "preconditioner_seconds") / Command.number(after, "preconditioner_seconds"))
                .isCloseTo(4, within(1e-9));
        assertThat(Command.number(after, "spmv_seconds"))
                .isCloseTo(Command.number(before, "spmv_seconds"), within(1e-12));
    }

    @Test
    void aTableMarksWhatIsExtrapolated() {
        assertThat(Command.run("scale ptp1:20 --ranks 16,32 --method bicgstab --kernels scalar --machine", SAMPLE)
                        .succeeded()
                        .out())
                .contains("32 (extrapolated)", "more than 16 ranks are EXTRAPOLATED", "a made-up cluster")
                .doesNotContain("16 (extrapolated)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "\"version\": 1 | \"version\": 4, \"newer\": 1 | 'version' is 4, but this pipekrylov reads up to 3",
                "\"version\": 1, | `` | 'version' is missing",
                "\"ranks_per_node\": 4 | \"ranks_per_node\": 4.5 | 'ranks_per_node' is 4.5, but must be a whole number",
                "\"ranks_per_node\" | \"ranks_per_nod\" | 'ranks_per_nod' is unknown",
                "\"blocking_seconds\": 2e-6 | \"blocking_seconds\": -2e-6 | 'reductions[1].blocking_seconds' is"
                        + " -2.0E-6",
                "\"blocking_seconds\": 2e-6 | \"blocking_seconds\": \"2us\" | 'reductions[1].blocking_seconds' is"
                        + " the text '2us'",
                "\"blocking_seconds\": 2e-6 | \"blocking_seconds\": 2us | line 8: this is not JSON at the field"
                        + " 'reductions[1].blocking_seconds'",
                "\"ranks\": 16 | \"ranks\": 4 | 'reductions[2].ranks' must be larger",
                "\"ranks\": 16 | \"ranks\": 16, \"ranks\": 32 | Duplicate field 'ranks'",
                "5e9 | 0 | 'stencil_products[0].bytes_per_second' is 0",
                "false | \"no\" | 'reductions_move_on' is the text 'no', but must be true or false"
            })
    void aMalformedFileIsRefusedWithTheField(String old, String replacement, String cause) throws IOException {
        Command command = Command.run("solve ptp1:4 --machine", edited(old, replacement));
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err()).hasLineCount(1).contains("m.json", cause);
    }

    @ParameterizedTest
    @CsvSource({
        "--clock wall, --machine applies only",
        "--fabric efa, --fabric cannot replace",
        "--out src/test/resources/machines/version-1.json, already reads"
    })
    void whatContradictsTheFileIsRefused(String option, String cause) {
        assertThat(Command.run("solve ptp1:4 " + option + " --machine", SAMPLE).err())
                .contains(cause);
    }
}
