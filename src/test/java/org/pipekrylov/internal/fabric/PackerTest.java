package org.pipekrylov.internal.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackerTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 15, 16, 100})
    void stretchesOfAnyLengthArePackedInOrder(int stretch) {
        int[] positions = IntStream.range(0, 3 * stretch)
                .map(k -> 1000 - 300 * (k / stretch) + k % stretch)
                .toArray();
        double[] packed = new double[positions.length];
        assertThat(new Packer(positions)
                        .pack(IntStream.range(0, 1100).asDoubleStream().toArray(), packed))
                .isEqualTo(positions.length);
        assertThat(packed)
                .containsExactly(IntStream.of(positions).asDoubleStream().toArray());
    }
}
