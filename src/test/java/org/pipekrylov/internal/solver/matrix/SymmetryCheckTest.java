package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

class SymmetryCheckTest {
    private static final int SIZE = 12;

    /** Entries are changed, lost or stored as zeros on one side only, and the diagonal has gaps. */
    @Property(tries = 300, seed = "1")
    void itFindsWhatAComparisonOfAllPairsFinds(
            @ForAll long seed, @ForAll @IntRange(max = 3) int faults, @ForAll @IntRange(min = 1, max = 4) int ranks) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] dense = new double[SIZE * SIZE];
        for (int pair = 0; pair < 3 * SIZE; pair++) {
            int row = random.nextInt(SIZE);
            int column = random.nextInt(SIZE);
            dense[SIZE * row + column] = 1 + pair;
            dense[SIZE * column + row] = 1 + pair;
        }
        random.ints(faults, 0, dense.length).forEach(place -> dense[place] = place % 2 * 100);
        int[] stored = IntStream.range(0, dense.length)
                .filter(place -> dense[place] != 0 || random.nextInt(8) == 0)
                .toArray();
        InputMatrix a = InputMatrix.whole(SparseMatrix.fromTriplets(
                SIZE,
                SIZE,
                IntStream.of(stored).map(place -> place / SIZE).toArray(),
                IntStream.of(stored).map(place -> place % SIZE).toArray(),
                IntStream.of(stored).mapToDouble(place -> dense[place]).toArray()));
        Optional<String> first = IntStream.of(stored)
                .filter(place -> dense[place] != 0 && dense[place] != dense[place % SIZE * SIZE + place / SIZE])
                .mapToObj(place -> "entry (" + Audience.row(place / SIZE) + ", " + Audience.row(place % SIZE) + ")")
                .findFirst();

        assertThat(SymmetryCheck.asymmetry(a, SymmetryCheck.ROUNDING).map(text -> text.split(" is ", 2)[0]))
                .isEqualTo(first);
        Decomposition shared = new Decomposition(a, ranks, Partitioning.ROWS);
        try (RankThreads threads = new RankThreads(ranks, 1, 1)) {
            assertThat(threads.run(Instrumentation.NONE, rank -> SymmetryCheck.differs(rank, shared.rowsOf(rank.id())))
                            .contains(true))
                    .isEqualTo(first.isPresent());
        }
    }
}
