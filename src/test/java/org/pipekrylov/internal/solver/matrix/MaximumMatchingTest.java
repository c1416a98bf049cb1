package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MaximumMatchingTest {
    private static final int SIZE = 8;

    /** Each row is a set of bits, and every set of rows is tried against Hall's condition. */
    @Test
    void itNamesRowsWithTooFewColumnsExactlyIfThereAreAny() {
        SplittableRandom random = new SplittableRandom(1);
        int singular = 0;
        for (int trial = 0; trial < 1000; trial++) {
            int[] rows = new int[SIZE];
            CompressedRows pattern = new CompressedRows(SIZE, SIZE * SIZE);
            for (int row = 0; row < SIZE; row++) {
                for (int column : random.ints(random.nextInt(1, 5), 0, SIZE).toArray()) {
                    rows[row] |= 1 << column;
                    pattern.add(column, 1);
                }
                pattern.endRow();
            }
            int[] crowded = new MaximumMatching(pattern).crowdedRows();
            assertThat(crowded.length > 0)
                    .isEqualTo(IntStream.range(0, 1 << SIZE)
                            .anyMatch(set ->
                                    columns(rows, IntStream.range(0, SIZE).filter(row -> (set >> row & 1) == 1))
                                            < Integer.bitCount(set)));
            assertThat(columns(rows, Arrays.stream(crowded))).isEqualTo(Math.max(0, crowded.length - 1));
            singular += crowded.length > 0 ? 1 : 0;
        }
        assertThat(singular).isBetween(200, 800);
    }

    /** The rows of an upwind stencil in random order, whose only matching is slow to find. */
    @Test
    @Tag("long")
    void itGivesUpWithoutBlamingARegularPattern() {
        int side = 400;
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
        List<Integer> columns = new ArrayList<>(order);
        Collections.shuffle(order, new Random(1));
        Collections.shuffle(columns, new Random(2));
        CompressedRows pattern = new CompressedRows(order.size(), 3 * order.size());
        for (int row : order) {
            IntStream.of(row, row - 1, row - side)
                    .filter(column -> column >= 0)
                    .map(columns::get)
                    .sorted()
                    .forEach(column -> pattern.add(column, 1));
            pattern.endRow();
        }
        MaximumMatching matching = new MaximumMatching(pattern);
        assertThat(matching.gaveUp()).isTrue();
        assertThat(matching.crowdedRows()).isEmpty();
    }

    private static int columns(int[] rows, IntStream chosen) {
        return Integer.bitCount(chosen.map(row -> rows[row]).reduce(0, (some, more) -> some | more));
    }
}
