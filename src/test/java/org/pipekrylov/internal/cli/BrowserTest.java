package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.pipekrylov.Chromium;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;

/** Opens each kind of report from a file in headless Chromium. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("long")
class BrowserTest {
    private static final String VIRTUAL = CommandLineTest.VIRTUAL;

    private Path folder;
    private ChromeDriver browser;

    @BeforeAll
    void open(@TempDir Path temporary) throws IOException {
        folder = temporary;
        browser = Chromium.start(folder);
        // A stand-in for one of the paper's matrices, so that its tables have a row without the collection.
        MatrixFiles.writeMatrix(folder.resolve("cdde6.mtx"), Generators.ptp1(31));
        MatrixFiles.writeMatrix(folder.resolve("jpwh_991.mtx"), Systems.random(1, 991, false));
    }

    @AfterAll
    void close() {
        if (browser != null) {
            browser.quit();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "solve ptp1:30 --reduction-latency 5us | 4 | false",
                "solve ptp1:30 --max-iterations 0 | 0 | false",
                "sweep ptp1:40 --ranks 24 --iterations 6 --reduction-latency 0,5us,1ms" + VIRTUAL + " | 8 | true",
                "sweep ptp1:20 --ranks 2,6 --pc none,jacobi --reduction-latency 0,1ms" + VIRTUAL + " | 5 | true",
                "sweep ptp2:20 --ranks 2 --pc none --max-iterations 9 --reduction-latency 1ms" + VIRTUAL
                        + " | 4 | false",
                "sweep poisson2d:20 --ranks 2 --method cg,p-cr,s-step-bicgstab,pl-gmres" + VIRTUAL + " | 8 | true",
                "scale ptp1:40 --ranks 1,4,12 --jitter 1us" + VIRTUAL + " | 9 | true",
                "reproduce scaling --size 40 --nodes 2 --full | 8 | true",
                "reproduce accuracy --size 20 | 1 | false",
                "reproduce table1 | 0 | false",
                "reproduce table2 FOLDER | 1 | false",
                "reproduce table3 FOLDER | 2 | true"
            })
    void drawsOfflineWithoutAnError(String words, int charts, boolean slides) throws IOException {
        Path page = show(words.replace("FOLDER", folder.toString()));
        assertThat(browser.findElements(By.cssSelector(".chart svg"))).hasSize(charts);
        assertThat(browser.findElements(By.className("finding")))
                .allSatisfy(finding -> assertThat(finding.getDomProperty("textContent"))
                        .endsWith(".")
                        .doesNotContain("NaN", "undefined"));
        assertThat(browser.findElement(By.tagName("main")).getDomProperty("textContent"))
                .contains("pipekrylov " + words.split(" ")[0], "jdk");
        assertThat(browser.findElements(By.cssSelector(".slider input"))).hasSize(slides ? 1 : 0);
        if (slides) {
            WebElement slider = browser.findElement(By.cssSelector(".slider input"));
            WebElement moved = browser.findElement(By.cssSelector(".slider + .chart"));
            slider.sendKeys(Keys.HOME);
            String first = moved.getDomProperty("textContent");
            slider.sendKeys(Keys.ARROW_RIGHT, Keys.END);
            assertThat(moved.getDomProperty("textContent")).isNotEqualTo(first);
        }
        for (WebElement chart : browser.findElements(By.className("canvas"))) {
            new Actions(browser, Duration.ZERO)
                    .moveToElement(chart)
                    .moveByOffset(3, 3)
                    .perform();
        }
        Chromium.assertQuiet(browser, page);
    }

    @Test
    void showsValuesOnHoverAndExportsSvg() throws Exception {
        Path page = show("sweep ptp1:30 --ranks 4" + VIRTUAL);
        WebElement chart = browser.findElement(By.className("canvas"));
        new Actions(browser, Duration.ZERO)
                .moveToElement(chart)
                .moveByOffset(3, 3)
                .perform();
        while (!chart.getDomProperty("textContent").contains("p-bicgstab: ")) {
            Thread.sleep(20);
        }
        browser.findElement(By.tagName("button")).click();
        Path svg = folder.resolve("speed-up-of-a-solve.svg");
        while (!Files.exists(svg) || !Files.readString(svg).contains("</svg>")) {
            Thread.sleep(20);
        }
        assertThat(Files.readString(svg))
                .startsWith("<svg")
                .contains("speed-up over bicgstab (simulated)", "G = S", "p-bicgstab");
        Chromium.assertQuiet(browser, page);
    }

    @Test
    void aMapShowsItsMarginOnHoverUnderTheVerdict() throws Exception {
        Path page = show("sweep ptp1:20 --ranks 2,3,4 --reduction-latency 0,10us,1ms" + VIRTUAL);
        assertThat(browser.findElement(By.cssSelector("h1 + .verdict")).getText())
                .startsWith("The map has 9 cells");
        WebElement chart = browser.findElement(By.className("canvas"));
        new Actions(browser, Duration.ZERO)
                .moveToElement(chart)
                .moveByOffset(3, 3)
                .click()
                .perform();
        while (!chart.getDomProperty("textContent").contains("; margin 1.")) {
            Thread.sleep(20);
        }
        assertThat(browser.findElement(By.cssSelector(".slider output")).getDomProperty("textContent"))
                .isEqualTo("10 us on 3 ranks");
        Chromium.assertQuiet(browser, page);
    }

    @ParameterizedTest
    @CsvSource({"--max-iterations 2, 'rgba(200, 50, 43, 1)'", "--max-iterations 200, 'rgba(18, 138, 78, 1)'"})
    void onlyASolveThatConvergedIsGreen(String limit, String colour) throws IOException {
        show("solve ptp1:20 --pc none " + limit);
        assertThat(browser.findElement(By.className("verdict")).getCssValue("border-left-color"))
                .isEqualTo(colour);
    }

    @Test
    void theFirstScreenSaysWhatWasVariedAndDrawsTheEarlyPosting() throws IOException {
        show("sweep ptp1:80 --ranks 16 --reduction-latency 5us --progress none,poll" + VIRTUAL);
        assertThat(browser.findElement(By.tagName("h1")).getText()).endsWith("varying progress and method");
        assertThat(browser.findElement(By.className("setting")).getText()).contains("progress none and poll");
        WebElement timeline = browser.findElement(By.className("canvas"));
        assertThat(timeline.getDomProperty("textContent")).contains("p-bicgstab progress=none: ", "reduction hidden");
        assertThat(timeline.getRect().getY() + timeline.getRect().getHeight()).isLessThan(800);
        assertThat(timeline.findElements(By.cssSelector("path[stroke-dasharray]")))
                .anyMatch(dotted -> dotted.getRect().getWidth() > 20);
    }

    @Test
    void aLogarithmicAxisHasRoundTicksAndAPlaceForZero() throws IOException {
        show("reproduce table1");
        assertThat(browser.executeScript("return logTicks(10, 30, 900).join()")).isEqualTo("20,50,100,200,500,1000");
        assertThat(browser.executeScript("return placeAmong([0, 10, 100], 5) + ' ' + placeAmong([0, 10, 100], 100)"))
                .isEqualTo("0.5 2");
    }

    @Test
    void aHostileFileNameStaysText() throws IOException {
        Path file = Files.createDirectories(folder.resolve("=\"'<!--<script><"))
                .resolve("script><img src=x onerror=alert(1)>$1 {data}.mtx");
        Files.copy(Path.of("matrices/ptp1_10.mtx"), file);
        Path page = show("solve", file);
        assertThat(file.toString()).contains("</script>");
        assertThat(browser.findElement(By.tagName("h1")).getDomProperty("textContent"))
                .isEqualTo("bicgstab on " + file);
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        Chromium.assertQuiet(browser, page);
    }

    private Path show(String words, Object... more) throws IOException {
        Path page = Files.createTempFile(folder, "report", ".html");
        Command command = Command.run(words + " --report " + page, more);
        assertThat(command.exit()).as(command.err()).isLessThan(2);
        Chromium.open(browser, page);
        return page;
    }
}
