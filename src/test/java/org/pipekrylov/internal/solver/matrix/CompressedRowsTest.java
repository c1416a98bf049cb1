package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompressedRowsTest {
    private static CompressedRows of(List<List<Integer>> rows) {
        CompressedRows compressed = new CompressedRows(
                rows.size(), rows.stream().mapToInt(List::size).sum());
        for (List<Integer> row : rows) {
            row.forEach(column -> compressed.add(column, column / 2.0));
            compressed.endRow();
        }
        return compressed;
    }

    private static List<Integer> row(SplittableRandom random, int leastLength) {
        return random.ints(leastLength + random.nextInt(4), 0, 1000).boxed().toList();
    }

    /** The arrays start full, so some cases outgrow them. Some replace no row, or all, or an empty one. */
    @Test
    void replacingRowsLeavesTheOthersAsTheyWere() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 500; trial++) {
            List<List<Integer>> rows = IntStream.range(0, random.nextInt(8))
                    .mapToObj(each -> row(random, 0))
                    .toList();
            List<List<Integer>> expected = new ArrayList<>(rows.subList(0, random.nextInt(rows.size() + 1)));
            int[] replaced = IntStream.range(0, expected.size())
                    .filter(each -> random.nextBoolean())
                    .toArray();
            for (int each : replaced) {
                expected.set(each, row(random, rows.get(each).size()));
            }

            CompressedRows actual = of(rows);
            actual.replace(
                    expected.size(),
                    replaced,
                    of(IntStream.of(replaced).mapToObj(expected::get).toList()));

            CompressedRows wanted = of(expected);
            assertThat(actual.rows()).isEqualTo(wanted.rows());
            assertThat(actual.entries()).isEqualTo(wanted.entries());
            assertThat(actual.start).startsWith(wanted.start);
            for (int entry = 0; entry < wanted.entries(); entry++) {
                assertThat(actual.column[entry]).isEqualTo(wanted.column[entry]);
                assertThat(actual.value[entry]).isEqualTo(wanted.value[entry]);
            }
        }
    }
}
