package org.pipekrylov.internal.solver.spmv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Solids;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.SingleRank;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

class RowBlockTest {
    private interface Action {
        void apply(RowBlock block, double[] in, double[] out);
    }

    @Property(tries = 150, seed = "1")
    void everyFormatMultipliesAsPlainRowsDo(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 300) int size,
            @ForAll @IntRange(min = 1, max = 6) int ranks) {
        multipliesRight(Systems.random(seed, size, false), ranks);
    }

    /** From no diagonal to more than the stencil kernel takes, at lengths around those of slices and strips. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 9, 63, 65, 4103})
    void bandsOfEveryWidthMultiplyRight(int size) {
        for (int width = 0; width <= 11; width++) {
            int count = width;
            int[] entries = IntStream.range(0, size * count)
                    .filter(k -> k / count + 3 * (k % count) - 9 >= 0 && k / count + 3 * (k % count) - 9 < size)
                    .toArray();
            multipliesRight(
                    SparseMatrix.fromTriplets(
                            size,
                            size,
                            IntStream.of(entries).map(k -> k / count).toArray(),
                            IntStream.of(entries)
                                    .map(k -> k / count + 3 * (k % count) - 9)
                                    .toArray(),
                            Systems.vector(width, entries.length)),
                    2);
        }
    }

    @Test
    void theFormatFollowsFromTheEntries() {
        SparseKernel[] stencil = interior(Generators.ptp1(100));
        assertThat(((DiagonalSlices) stencil[0]).patterns).containsOnly(((DiagonalSlices) stencil[0]).patterns[0]);
        assertThat(((DiagonalSlices) stencil[0]).values.length).isLessThan(1000);
        assertThat(((DiagonalSlices) interior(Generators.convdiff3d(16))[0]).values.length)
                .isGreaterThan(6 * 16 * 16 * 16);
        int[] rows = IntStream.range(0, 101).toArray();
        int[] scattered = IntStream.of(rows).map(row -> row * 37 % 101).toArray();
        assertThat(interior(SparseMatrix.fromTriplets(101, 101, rows, scattered, Systems.vector(1, 101))))
                .singleElement()
                .isInstanceOf(SlicedEllpackProduct.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void theRowsOfNodesFormBlocksAndMultiplyRight(int ranks) {
        for (SparseMatrix a : List.of(
                Generators.elasticity3d(7, 4, 5),
                Solids.box(Solids.Support.ROLLERS, x -> 1, 0.3, 5, 4, 4).matrix(),
                HardCases.withWell(
                        Solids.box(Solids.Support.CLAMPED, x -> 1, 0.3, 4, 4, 4).matrix(), 1, false))) {
            assertThat(interior(a)[0]).isInstanceOf(BlockRows.class);
            multipliesRight(a, ranks);
        }
    }

    @Test
    void equalNodesShareTheirBlocks() {
        SparseMatrix a = Generators.elasticity3d(20, 10, 10);
        assertThat(((BlockRows) interior(a)[0]).values.length).isLessThan(a.entries() / 20);
    }

    @Property(tries = 60, seed = "2")
    void iluSolvesWithTheFactorsOfEachBlock(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 90) int size,
            @ForAll @IntRange(min = 1, max = 4) int ranks) {
        iluSolves(Systems.random(seed, size, false), ranks, seed);
    }

    private static void iluSolves(SparseMatrix a, int ranks, long seed) {
        int size = a.rows();
        double[][] m = incompleteProduct(a, Partitioner.of(a, ranks, Partitioning.ROWS));
        double[] b = Systems.vector(seed, size);
        double[] x = apply(a, ranks, Kernels.SCALAR, b, -1, (block, in, out) -> new Ilu0(
                        new SingleRank(), block.matrix(), 0, false)
                .apply(in, out));
        double[] transposed = apply(
                a, ranks, Kernels.SCALAR, b, -1, (block, in, out) -> new Ilu0(new SingleRank(), block.matrix(), 0, true)
                        .applyTransposed(in, out));
        for (int i = 0; i < size; i++) {
            int row = i;
            assertThat(IntStream.range(0, size)
                            .mapToDouble(j -> m[row][j] * x[j])
                            .sum())
                    .isCloseTo(b[i], within(1e-12));
            assertThat(IntStream.range(0, size)
                            .mapToDouble(j -> m[j][row] * transposed[j])
                            .sum())
                    .isCloseTo(b[i], within(1e-12));
        }
    }

    @Test
    void iluWithADenseFirstRowHasTheSameFactors() {
        iluSolves(HardCases.withWell(Generators.convdiff3d(6), 0.1, true), 1, 1);
    }

    @Test
    void theResidualSurvivesCancellation() {
        double huge = 0x1p60;
        // In working precision the first row would give exactly 0.
        double[] residual = apply(
                Systems.dense(1, 1, -1, 0, 1, 0, 0, 0, 1),
                2,
                Kernels.SCALAR,
                new double[] {1, huge, huge},
                0,
                (block, in, out) -> block.residual(new double[in.length], in, out));
        assertThat(residual).containsExactly(-1, -huge, -huge);
    }

    @Test
    void blocksAreBalancedByWorkAndNotByRows() {
        int[] rows = IntStream.range(0, 2000)
                .map(k -> k < 1000 ? k : (k - 1000) / 100)
                .toArray();
        int[] columns =
                IntStream.range(0, 2000).map(k -> k < 1000 ? k : 500 + k % 100).toArray();
        Partition partition =
                Partition.balanced(SparseMatrix.fromTriplets(1000, 1000, rows, columns, Systems.vector(1, 2000)), 2);
        // Of 10,000 units of work, the ten long rows have 1,090 and each other row 9.
        assertThat(partition.rows(0)).isEqualTo(10 + Math.round((5000 - 1090) / 9f));
    }

    private static void multipliesRight(SparseMatrix a, int ranks) {
        double[] x = Systems.vector(7, a.rows());
        double[] scalar = apply(a, ranks, Kernels.SCALAR, x, 1, RowBlock::multiply);
        assertThat(scalar).containsExactly(a.multiply(x), within(1e-11));
        // The first product asks for its SIMD kernels.
        apply(a, ranks, Kernels.SIMD, x, 1, RowBlock::multiply);
        KernelWarmer.await();
        assertThat(apply(a, ranks, Kernels.SIMD, x, 1, RowBlock::multiply)).containsExactly(scalar, within(0.0));
    }

    /** Runs an action on every rank, and undoes the matrix's scaling, to the given power. */
    private static double[] apply(SparseMatrix a, int ranks, Kernels kernels, double[] x, int power, Action action) {
        Decomposition decomposition = new Decomposition(InputMatrix.whole(a), ranks, Partitioning.ROWS);
        List<RowStatistics> statistics = IntStream.range(0, ranks)
                .mapToObj(rank -> new RowStatistics(decomposition.rowsOf(rank)))
                .toList();
        int exponent = RowStatistics.exponent(
                statistics.stream()
                        .mapToDouble(RowStatistics::largestEntry)
                        .max()
                        .orElseThrow(),
                statistics.stream()
                        .mapToDouble(RowStatistics::smallestEntry)
                        .min()
                        .orElseThrow());
        Partition partition = decomposition.partition();
        double[] result = new double[x.length];
        try (RankThreads threads = new RankThreads(ranks, 1, 1)) {
            threads.run(Instrumentation.NONE, rank -> {
                InputMatrix rows = decomposition.rowsOf(rank.id());
                VectorLayout layout = new VectorLayout(rows.rows(), rows.halo().ghostCount());
                double[] in = new double[layout.length()];
                double[] out = new double[layout.length()];
                Arrays.fill(out, VectorLayout.FIRST, layout.end(), Double.NaN);
                System.arraycopy(x, partition.first(rank.id()), in, VectorLayout.FIRST, layout.rows());
                action.apply(
                        new RowBlock(
                                rank, rows.scaled(new Scale(exponent, false).factor(), rows.halo()), layout, kernels),
                        in,
                        out);
                assertThat(Profile.of(List.of(rank.recorder())).scalarFallback())
                        .isFalse();
                System.arraycopy(out, VectorLayout.FIRST, result, partition.first(rank.id()), layout.rows());
                return rank;
            });
        }
        return Arrays.stream(result)
                .map(value -> Math.scalb(value, power * exponent))
                .toArray();
    }

    private static SparseKernel[] interior(SparseMatrix a) {
        return new FormatSelector(InputMatrix.whole(a), new VectorLayout(a.rows(), 0), Kernels.SIMD).interior();
    }

    /** L times U of the textbook's dense ILU(0), on the diagonal blocks. */
    private static double[][] incompleteProduct(SparseMatrix a, Partition partition) {
        int size = a.rows();
        double[][] f = new double[size][size];
        for (int i = 0; i < size; i++) {
            int row = i;
            Arrays.setAll(f[i], j -> partition.owner(row) == partition.owner(j) ? a.get(row, j) : 0);
            for (int k = 0; k < i; k++) {
                f[i][k] /= f[k][k];
                for (int j = k + 1; j < size; j++) {
                    f[i][j] -= a.get(i, j) != 0 ? f[i][k] * f[k][j] : 0;
                }
            }
        }
        double[][] product = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int k = 0; k <= i; k++) {
                for (int j = k; j < size; j++) {
                    product[i][j] += (k == i ? 1 : f[i][k]) * f[k][j];
                }
            }
        }
        return product;
    }
}
