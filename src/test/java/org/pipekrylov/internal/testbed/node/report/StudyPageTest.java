package org.pipekrylov.internal.testbed.node.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.pipekrylov.Chromium;
import org.pipekrylov.internal.testbed.node.Effort;
import org.pipekrylov.internal.testbed.node.MadeUpRuns;
import org.pipekrylov.internal.testbed.node.NodeDescription;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.node.StudyFile;
import org.pipekrylov.internal.testbed.report.Report;

/** Opens the study's pages from files in headless Chromium. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("long")
class StudyPageTest {
    private static final Study BIG = MadeUpRuns.planned(MadeUpRuns.BIG, Effort.FULL);

    private Path folder;
    private ChromeDriver browser;

    @BeforeAll
    void open(@TempDir Path temporary) {
        folder = temporary;
        browser = Chromium.start(folder);
    }

    @AfterAll
    void close() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void aBigNodeHasItsChartsWithTheLimitsDrawnIn() throws IOException {
        List<String> charts = show(StudyReport.of(MadeUpRuns.measured(BIG, MadeUpRuns.noise(1, 0.03))));
        assertThat(text(By.tagName("h1"))).contains(MadeUpRuns.NOTE);
        assertThat(text(By.className("setting"))).contains("128 cores with 256 hardware threads in 2 sockets");
        assertThat(charts).hasSize(10);
        assertThat(charts.get(0)).contains("packed (measured)", "ideal scaling (derived)", "1 NUMA domain", "128");
        assertThat(charts.get(1)).contains("bare flag (measured)", "within a core", "within a node");
        assertThat(charts.get(2)).contains("spread, log2 P messages (derived)", "1 socket");
        assertThat(charts.get(3)).contains("p99.9 (measured)");
        assertThat(charts.get(5)).contains("p-cg, ideal (derived)").doesNotContain("roof");
        assertThat(charts.get(6)).contains("p-bicgstab, roof (derived)", "8 NUMA domains");
        assertThat(browser.findElement(By.className("canvas")).findElements(By.tagName("path")))
                .filteredOn(path -> path.getDomAttribute("d").split("L").length == 6)
                .as("a bar of six corners at each of eight counts, packed and spread")
                .hasSize(16);
        assertThat(browser.findElements(By.className("banner"))).isEmpty();
    }

    @Test
    void aRealRunAndAnEmptyOneSayWhatIsWrongWithThem() throws IOException {
        assertThat(show(StudyReport.of(StudyFile.read(Path.of("src/test/resources/node/version-1.json")))))
                .hasSize(5)
                .allMatch(chart -> chart.contains("in doubt"));
        assertThat(text(By.tagName("main"))).contains("something else was using the cores");
        assertThat(show(StudyReport.of(BIG))).isEmpty();
        assertThat(text(By.className("banner"))).startsWith("The run did not finish");
        assertThat(text(By.className("doubtful"))).isEqualTo("Nothing has been measured.");
    }

    @Test
    void aComparisonMarksWhatChanged() throws IOException {
        ToDoubleFunction<Point> noise = MadeUpRuns.noise(2, 0.02);
        List<String> charts = show(ComparisonReport.of(
                "a.json",
                MadeUpRuns.measured(BIG, MadeUpRuns.noise(1, 0.02)),
                "b.json",
                MadeUpRuns.measured(
                        BIG, point -> noise.applyAsDouble(point) * (point.part() == Point.Part.BUTTERFLY ? 2 : 1))));
        assertThat(charts)
                .hasSize(6)
                .filteredOn(chart -> chart.contains("beyond the noise"))
                .containsExactly(charts.get(2));
        assertThat(text(By.className("verdict"))).contains("0 faster and 26 slower");
        assertThat(text(By.className("setting"))).contains(MadeUpRuns.NOTE);
    }

    @Test
    void textFromAFileStaysText() throws IOException {
        String markup = "</script><img src=x onerror=alert(1)>$1/*{data}*/";
        Study small = MadeUpRuns.planned(MadeUpRuns.SMALL, Effort.QUICK);
        NodeDescription node =
                new NodeDescription(MadeUpRuns.SMALL, Map.of("cpu", markup, markup, markup), List.of(markup));
        Path file = folder.resolve("markup.json");
        MadeUpRuns.saved(file, new Study(markup, markup, markup, node, 2, small.plan(), List.of(), Map.of()));
        Study read = StudyFile.read(file);
        Study failed = read.with(read.forks(), Map.of(markup, markup));
        for (Report report : List.of(StudyReport.of(failed), ComparisonReport.of(markup, failed, "b", small))) {
            show(report);
            assertThat(text(By.tagName("h1"))).contains(markup);
            assertThat(text(By.className("banner"))).contains(markup);
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        }
    }

    /** Returns the text in each chart. */
    private List<String> show(Report report) throws IOException {
        Path page = Files.createTempFile(folder, "study", ".html");
        StudyOutputs.writePage(page, report, "bin/benchmark node");
        Chromium.open(browser, page);
        List<WebElement> charts = browser.findElements(By.className("canvas"));
        List<String> texts = charts.stream()
                .map(chart -> chart.getDomProperty("textContent"))
                .toList();
        for (WebElement chart : charts) {
            new Actions(browser, Duration.ZERO)
                    .moveToElement(chart)
                    .moveByOffset(3, 3)
                    .perform();
        }
        assertThat(text(By.tagName("main"))).doesNotContain("NaN", "undefined", "null", "Infinity");
        Chromium.assertQuiet(browser, page);
        return texts;
    }

    private String text(By element) {
        return browser.findElement(element).getDomProperty("textContent");
    }
}
