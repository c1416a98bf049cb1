package org.pipekrylov.internal.common.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.common.Workers;

class AssemblyTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void repeatsAreSummedInTheOrderGivenOnAnyTeam(int count) {
        Random random = new Random(count);
        try (Workers workers = Workers.of(count)) {
            for (int trial = 0; trial < 60; trial++) {
                int rows = 1 + random.nextInt(trial % 3 == 0 ? 4 : 300);
                int columns = 1 + random.nextInt(trial % 5 == 0 ? 100_000 : 20);
                int entries = trial < 6 ? trial : random.nextInt(400);
                int[] row = random.ints(entries, 0, rows).toArray();
                int[] column = random.ints(entries, 0, columns).toArray();
                double[] value =
                        random.doubles(entries).map(x -> Math.exp(40 * x)).toArray();
                if (trial % 2 == 0) {
                    Arrays.sort(row);
                }
                Map<Long, Double> sums = new TreeMap<>();
                for (int k = 0; k < entries; k++) {
                    sums.merge((long) row[k] * columns + column[k], value[k], Double::sum);
                }
                Assembly copied = Assembly.ofTriplets(workers, rows, columns, row, column, value);
                assertThat(listing(copied.finish(0))).isEqualTo(List.copyOf(sums.entrySet()));
                // Had the copy changed its input, this would show it.
                int room = entries + trial % 4;
                Assembly taken = Assembly.ofOwnTriplets(
                        workers,
                        rows,
                        columns,
                        entries,
                        Arrays.copyOf(row, room),
                        Arrays.copyOf(column, room),
                        Arrays.copyOf(value, room));
                assertThat(listing(taken.finish(0))).isEqualTo(List.copyOf(sums.entrySet()));
                assertThat(taken.value()).hasSize(sums.size());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void theFirstSumThatOverflowsIsNamed(int count) {
        int[] row = {3, 3, 2, 2, 1, 1, 0, 0};
        double[] value = {1e308, 1e308, 1, 1, 1e308, 1e308, 1, 1};
        try (Workers workers = Workers.of(count)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() ->
                            Assembly.ofTriplets(workers, 4, 4, row, row, value).finish(1))
                    .withMessageContaining("row 2, column 2");
        }
    }

    private static List<Map.Entry<Long, Double>> listing(Assembly rows) {
        List<Map.Entry<Long, Double>> entries = new ArrayList<>();
        for (int i = 0; i + 1 < rows.rowStart().length; i++) {
            for (int k = rows.rowStart()[i]; k < rows.rowStart()[i + 1]; k++) {
                entries.add(Map.entry((long) i * rows.columns() + rows.column()[k], rows.value()[k]));
            }
        }
        return entries;
    }
}
