package org.pipekrylov.internal.fabric.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThrashingDetectorTest {
    @ParameterizedTest
    @CsvSource({"0.95, 0.99, 500, 4000", "0.95, 0.99, 3000, 12000", "0.95, 0.7, 500, -1", "0.5, 0.99, 500, -1"})
    void givesUpOnlyWhenTheHeapIsFullAndTheTimeGoesToCollecting(
            double fullness, double share, long period, long expected) {
        ThrashingDetector thrashing = new ThrashingDetector();
        OptionalLong gaveUp = LongStream.range(0, 100)
                .map(look -> look * period)
                .filter(now -> thrashing.seen(now, fullness, () -> (long) (share * now)))
                .findFirst();
        assertThat(gaveUp.orElse(-1)).isEqualTo(expected);
    }
}
