package org.pipekrylov.internal.solver.spmv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

class WavefrontTest {
    private static final int ENTRIES_IN_A_ROW = 9;

    /** Bands just below, at and above a whole number of tiles, in each format. A ring has ghosts in mid-block too. */
    @ParameterizedTest
    @CsvSource({
        "diagonals, 2045, 1",
        "diagonals, 2048, 3",
        "diagonals, 4100, 2",
        "irregular, 2045, 3",
        "irregular, 2049, 1",
        "irregular, 5000, 2",
        "blocks, 2043, 2",
        "blocks, 2049, 1",
        "mixed, 2045, 2",
        "ring, 300, 2"
    })
    void itGivesTheBitsOfTheFourStepsInTurn(String format, int reach, int ranks) {
        int size = 51_003 * ranks;
        SplittableRandom random = new SplittableRandom(reach);
        IntBinaryOperator diagonals = (row, k) -> row + (k - 4) * reach / 4;
        IntBinaryOperator irregular = (row, k) -> row + random.nextInt(-reach, reach + 1);
        SparseMatrix a = matrix(
                size,
                switch (format) {
                    case "diagonals" -> diagonals;
                    case "irregular" -> irregular;
                    case "blocks" -> (row, k) -> row - row % 3 + (k / 3 - 1) * (reach - row / 3 % 7 * 30) + k % 3;
                    case "mixed" -> (row, k) -> (row / 1000 % 2 == 0 ? diagonals : irregular).applyAsInt(row, k);
                    default ->
                        (row, k) -> k == 0 && row % 9001 == 0
                                ? (row + size / 2 + 2000) % size
                                : diagonals.applyAsInt(row, k);
                });
        onEachBlock(a, ranks, (rank, block) -> {
            for (int output = 0; output < 3; output++) {
                assertThat(Arrays.mismatch(smoothed(rank, block, true, output), smoothed(rank, block, false, output)))
                        .isEqualTo(-1);
            }
        });
    }

    @Test
    void aSmallBlockOrAWideBandHasNone() {
        onEachBlock(Generators.vortex2d(100), 1, (rank, block) -> assertThat(block.wavefront())
                .isNull());
        onEachBlock(matrix(50_000, (row, k) -> row + 5000 * k), 1, (rank, block) -> assertThat(block.wavefront())
                .isNull());
    }

    /** The output goes to the right-hand side, to the product, or to a vector of its own. */
    private static double[] smoothed(Rank rank, RowBlock block, boolean inOnePass, int output) {
        VectorLayout layout = block.layout();
        double[] x = own(layout, 1 + rank.id());
        double[] b = own(layout, 10 + rank.id());
        double[] y = new double[layout.length()];
        double[] out = new double[][] {b, y, new double[layout.length()]}[output];
        VectorSweep step = VectorSweep.of(rank, layout.rows(), 4, (in, result, from, to) -> {
            for (int i = from; i < to; i++) {
                result[i] = x[i] + 0.3 * (in[i] - y[i]);
            }
        });
        if (inOnePass) {
            Wavefront wavefront = block.wavefront();
            assertThat(wavefront).isNotNull();
            wavefront.run(x, y, b, step, step, out);
        } else {
            block.multiply(x, y);
            step.run(b, x);
            block.multiply(x, y);
            step.run(b, out);
        }
        return Arrays.copyOfRange(out, FIRST, layout.end());
    }

    private static double[] own(VectorLayout layout, long seed) {
        double[] vector = new double[layout.length()];
        System.arraycopy(Systems.vector(seed, layout.rows()), 0, vector, FIRST, layout.rows());
        return vector;
    }

    private static SparseMatrix matrix(int size, IntBinaryOperator columnOf) {
        int entries = ENTRIES_IN_A_ROW * size;
        return SparseMatrix.fromTriplets(
                size,
                size,
                IntStream.range(0, entries).map(k -> k / ENTRIES_IN_A_ROW).toArray(),
                IntStream.range(0, entries)
                        .map(k -> columnOf.applyAsInt(k / ENTRIES_IN_A_ROW, k % ENTRIES_IN_A_ROW))
                        .map(column -> Math.max(0, Math.min(size - 1, column)))
                        .toArray(),
                Systems.vector(size, entries));
    }

    private static void onEachBlock(SparseMatrix a, int ranks, BiConsumer<Rank, RowBlock> check) {
        Decomposition decomposition = new Decomposition(InputMatrix.whole(a), ranks, Partitioning.ROWS);
        try (RankThreads threads = new RankThreads(ranks, 1, 1)) {
            threads.run(Instrumentation.NONE, rank -> {
                InputMatrix rows = decomposition.rowsOf(rank.id());
                VectorLayout layout = new VectorLayout(rows.rows(), rows.halo().ghostCount());
                check.accept(rank, new RowBlock(rank, rows, layout, Kernels.SCALAR));
                return rank;
            });
        }
    }
}
