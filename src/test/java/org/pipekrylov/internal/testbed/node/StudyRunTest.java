package org.pipekrylov.internal.testbed.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.testbed.node.Point.Part;
import org.pipekrylov.internal.testbed.node.StudyRun.ForkFailedException;
import org.pipekrylov.internal.testbed.node.report.StudyOutputs;
import org.pipekrylov.internal.testbed.node.report.StudyReport;

/** Running, saving and reading a study, with formulas in the place of JMH. */
class StudyRunTest {
    /** A real run, on a busy machine. */
    private static final Path VERSION_1 = Path.of("src/test/resources/node/version-1.json");

    private final Study planned = MadeUpRuns.planned(MadeUpRuns.SMALL, Effort.QUICK.withForks(2));

    @TempDir
    Path folder;

    private static String fork(Point point) throws IOException {
        return MadeUpRuns.json(MadeUpRuns.fork(MadeUpRuns.SMALL, point, 1));
    }

    @Test
    void eachRoundMeasuresEveryPointAndTheFileHasItAll() throws IOException {
        Path file = folder.resolve("run.json");
        List<String> progress = new ArrayList<>();
        Study study = new StudyRun(planned, Effort.QUICK, file).run(StudyRunTest::fork, progress::add, saved -> {});
        assertThat(study).isEqualTo(MadeUpRuns.measured(planned, point -> 1)).isEqualTo(StudyFile.read(file));
        assertThat(StudyReport.of(study).warnings()).isEmpty();
        assertThat(progress).hasSize(26);
        assertThat(progress.get(13)).matches("\\[14/26, about \\d+ s left] memory bandwidth, spread, 1 rank");
    }

    @ParameterizedTest
    @CsvSource({"0", "3"})
    void anInterruptedRunKeepsWhatItHas(int forks) throws IOException {
        Path file = folder.resolve("run.json");
        List<Study> heard = new ArrayList<>();
        StudyRun.Harness harness = point -> {
            if (heard.size() > forks) {
                throw new CancellationException();
            }
            return fork(point);
        };
        assertThatThrownBy(() -> new StudyRun(planned, Effort.QUICK, file).run(harness, text -> {}, heard::add))
                .isInstanceOf(CancellationException.class);
        Study kept = StudyFile.read(file);
        assertThat(kept).isEqualTo(heard.get(forks));
        assertThat(StudyReport.of(kept).warnings())
                .containsExactly("The run did not finish: it has " + forks + " of its 26 measurements.");
    }

    @Test
    void aPointThatFailsIsNamedAndTheOthersGoOn() throws IOException {
        Path file = folder.resolve("run.json");
        List<Point> tried = new ArrayList<>();
        StudyRun.Harness harness = point -> {
            tried.add(point);
            if (point.part() == Part.BUTTERFLY) {
                throw new ForkFailedException("no memory");
            }
            return fork(point);
        };
        new StudyRun(planned, Effort.QUICK, file).run(harness, text -> {}, saved -> {});
        assertThat(tried).hasSize(25);
        assertThat(StudyReport.of(StudyFile.read(file)).warnings())
                .containsExactly("Failed: the butterfly, spread, 2 ranks: no memory");
    }

    @Test
    void aResultThatMakesNoSenseFailsOnlyItsPoint() throws IOException {
        Path file = folder.resolve("run.json");
        StudyRun.Harness harness = point ->
                MadeUpRuns.json(MadeUpRuns.fork(MadeUpRuns.SMALL, point, point.part() == Part.BUTTERFLY ? 0 : 1));
        new StudyRun(planned, Effort.QUICK, file).run(harness, text -> {}, saved -> {});
        Study kept = StudyFile.read(file);
        assertThat(kept.forks()).hasSize(24);
        assertThat(kept.failures()).containsOnlyKeys("the butterfly, spread, 2 ranks");
    }

    @Test
    void noEarlierRunIsReplaced() throws IOException {
        Path run = Files.writeString(folder.resolve("old.json"), "old");
        Files.writeString(folder.resolve("page.html"), "old");
        assertThatThrownBy(() -> StudyOutputs.claim(run)).hasMessageContaining("old.json exists");
        assertThatThrownBy(() -> StudyOutputs.claim(folder.resolve("page.json")))
                .hasMessageContaining("page.html exists");
        assertThatThrownBy(() -> StudyOutputs.claim(folder.resolve("run.html"))).hasMessageContaining("end in .json");
        assertThatThrownBy(() -> StudyOutputs.writePage(run, StudyReport.of(planned), ""))
                .hasMessageContaining("end in .html");
        StudyOutputs.claim(folder.resolve("new.json"));
        assertThatThrownBy(() -> StudyOutputs.claim(folder.resolve("new.json"))).hasMessageContaining("exists");
        assertThat(run).hasContent("old");
    }

    @Test
    void whatJmhWroteInVersion1StillOpens() throws IOException {
        Study study = StudyFile.read(VERSION_1);
        assertThat(study.measured()).map(Point::part).containsExactly(Part.values());
        assertThat(StudyReport.of(study).charts().get()).hasSize(5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "(?s).+ | [] | this is not a run that bin/benchmark node saved",
                "(?s).+ | {\"version\": 2} | this is not a run that bin/benchmark node saved",
                "(?s).+ | `` | this is not a run that bin/benchmark node saved",
                "(?s)\"primaryMetric.+ | `` | this is not JSON at the field 'jmh[0]",
                "\"version\" : 1 | \"version\" : 2 | 'version' is 2, but this pipekrylov reads up to 1; upgrade it",
                "\"cpu_quota\" : 2 | \"cpu_quota\" : 1 | has more ranks than the machine has CPUs",
                "\"ranks\" : \"2\" | \"ranks\" : \"0\" | params.ranks' is '0', but must be a positive whole number",
                "\"CACHE\" | \"SOCKET\" | 'jmh[1]' is the result of no point in the plan",
                "\"SPREAD\" | \"<b>\" | 'plan[0].params.placement' is '<b>', but must be PACKED or SPREAD",
                "ns/op | us/op | 'jmh[0].primaryMetric.scoreUnit' is 'us/op', but must be ns/op",
                "(\"rawData\" : \\[\\[)[^,]+ | $1 \"NaN\" | rawData[0][0]' is the text 'NaN', but must be a number",
                "\"pinned\" | \"other\" | 'jmh[0].secondaryMetrics.pinned' is missing"
            })
    void aBadFileIsRefusedWithItsFault(String pattern, String replacement, String fault) throws IOException {
        Path file = Files.writeString(
                folder.resolve("bad.json"), Files.readString(VERSION_1).replaceFirst(pattern, replacement));
        assertThatThrownBy(() -> StudyFile.read(file))
                .isInstanceOf(BadContentException.class)
                .hasMessageStartingWith(file.toString())
                .hasMessageContaining(fault);
    }
}
