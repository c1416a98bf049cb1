package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.matrix.Fixtures;

/** Every command line of every release still gives the exit code, files and fields that it gave. */
class ReleaseContractTest {
    /** A later release repeats the lines of an earlier one, and each runs only once. */
    @Test
    void nothingReleasedIsLost(@TempDir Path folder) throws Exception {
        List<Transcript> releases = new ArrayList<>();
        for (Path release : Fixtures.filesIn(Path.of("src/test/resources/contract/releases"))) {
            releases.add(Transcript.parse(Files.readAllLines(release)));
        }
        releases.sort(Comparator.comparingInt(release -> -release.facts().size()));
        assertThat(releases).isNotEmpty().noneMatch(release -> release.facts().isEmpty());
        Transcript today = Transcript.of(
                releases.stream()
                        .flatMap(release -> release.facts().keySet().stream())
                        .distinct()
                        .toList(),
                folder);
        assertThat(releases).allSatisfy(released -> assertKept(released, today));
    }

    private static void assertKept(Transcript released, Transcript today) {
        List<String> lost = new ArrayList<>();
        released.facts().forEach((command, facts) -> {
            List<String> shown = today.facts().get(command);
            List<String> broken = facts.stream()
                    .filter(fact -> canShowHere(fact) && !Facts.holds(fact, shown))
                    .toList();
            if (!broken.isEmpty()) {
                lost.add("pipekrylov " + command + "\n    gives " + shown.get(0) + ", and has lost " + broken);
            }
        });
        assertThat(lost).withFailMessage(() -> String.join("\n", lost)).isEmpty();
    }

    /** The recorded lines pin two ranks. Where that cannot be done, {@code placement} is empty in every release. */
    private static boolean canShowHere(String fact) {
        return !fact.contains(".placement[]")
                || Placement.of(Cores.topology(), 2).pinned();
    }

    /** No command line can ask for a fault, so no transcript holds this code. */
    @Test
    void aFaultExitsWith70() {
        PrintWriter faulty = new PrintWriter(new StringWriter()) {
            @Override
            public void println(String text) {
                throw new IllegalStateException("a fault");
            }
        };
        StringWriter err = new StringWriter();
        assertThat(Main.run(new Console(List.of("methods"), faulty, new PrintWriter(err), false)))
                .isEqualTo(70);
        assertThat(err.toString()).contains("a fault");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            textBlock =
                    """
                    a: null|number; a: number;        true
                    a: number;      a: integer;       true
                    a: null;        a: string;        true
                    a: integer;     a: number;        false
                    a: number;      a: string;        false
                    a: number;      a: null|number;   false
                    a: number;      a: absent|number; false
                    a: null;        a: absent|null;   false
                    a: null;        ab: null;         false
                    exit 1;         exit 2;           false
                    """)
    void aFieldMayNarrowButNotChange(String released, String today, boolean holds) {
        assertThat(Facts.holds(released, List.of(today))).isEqualTo(holds);
    }
}
