package org.pipekrylov.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.util.ListStatistics;

class JmhExampleTest {
    /** The samples are made up: every second one takes half as long again, as on a noisy machine. */
    @Test
    void itTakesEnoughSamplesForAnErrorBarThatCanBeRead() throws IOException {
        Matcher samples = Pattern.compile("@Measurement\\(iterations = (\\d+)")
                .matcher(Files.readString(Path.of("examples/benchmark/Pipelining.java")));
        assertThat(samples.find()).isTrue();
        ListStatistics times = new ListStatistics();
        for (int sample = 0; sample < Integer.parseInt(samples.group(1)); sample++) {
            times.addValue(sample % 2 == 0 ? 100 : 150);
        }
        assertThat(times.getMeanErrorAt(0.999)).isLessThan(0.2 * times.getMean());
    }
}
