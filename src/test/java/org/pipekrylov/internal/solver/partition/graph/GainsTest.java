package org.pipekrylov.internal.solver.partition.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.common.Workers;

/** A predicted gain must equal the fall of the cost, counted afresh. */
class GainsTest {
    private static final int SIZE = 50;
    private static final int PARTS = 5;

    private final Random random = new Random(1);
    private final Pattern pattern = unsymmetricPattern();
    private final Graph graph = Graph.of(pattern, pattern.transpose(Workers.CALLER), new long[SIZE], Workers.CALLER);
    private final int[] part =
            IntStream.range(0, SIZE).map(row -> random.nextInt(PARTS)).toArray();
    private final Assignment assignment = new Assignment(graph, part, PARTS);

    @Test
    void cutGainsCountNonzerosBetweenParts() {
        check(new CutGains(assignment), () -> foreignReads().count());
    }

    @Test
    void haloGainsCountGhosts() {
        check(
                new HaloGains(assignment, pattern, pattern.transpose(Workers.CALLER)),
                () -> foreignReads().distinct().count());
    }

    private void check(Gains gains, LongSupplier cost) {
        for (int move = 0; move < 300; move++) {
            int row = random.nextInt(SIZE);
            int target = (part[row] + 1 + random.nextInt(PARTS - 1)) % PARTS;
            gains.rate(row);
            long predicted = cost.getAsLong() - gains.gain(target);
            gains.move(row, target);
            assertThat(cost.getAsLong()).isEqualTo(predicted);
        }
    }

    /** The column and the reading part of each nonzero between parts, as one number. */
    private IntStream foreignReads() {
        return IntStream.range(0, SIZE)
                .flatMap(row -> Arrays.stream(pattern.column, pattern.start[row], pattern.start[row + 1])
                        .filter(column -> part[column] != part[row])
                        .map(column -> column * PARTS + part[row]));
    }

    private Pattern unsymmetricPattern() {
        Shapes shape = Shapes.path(SIZE);
        for (int entry = 0; entry < 2 * SIZE; entry++) {
            shape.entry(random.nextInt(SIZE), random.nextInt(SIZE));
        }
        return Pattern.of(shape.matrix(), Workers.CALLER);
    }
}
