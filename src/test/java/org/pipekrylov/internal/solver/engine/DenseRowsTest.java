package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.function.DoubleSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** With dense rows and columns anywhere, ten times the rows take about ten times the bytes and the loop trips. */
class DenseRowsTest {
    /** The sides of two grids, of which the second has ten times the points. */
    private static final int SMALL = 40;

    private static final int LARGE = 126;

    /** Heaps add a logarithm, and fill has not yet levelled off. What grows as the square would give a hundred. */
    private static final double MOST_GROWTH = 15;

    /** With no dense row at all, the complete factorisation of a grid grows as the power 1.5 of its rows. */
    private static final double GROWTH_OF_LU = 31;

    private static final LoopCounter COUNTER = new LoopCounter();

    enum Place {
        FIRST,
        MIDDLE,
        LAST
    }

    enum Border {
        /** Three dense rows and columns around a grid. */
        BOTH,
        ROWS,
        COLUMNS,
        /** A source in one row sets the sum of all unknowns, in a saddle-point system that needs a matching. */
        TOTAL;

        SparseMatrix around(int side, Place place) {
            SparseMatrix grid = HardCases.shifted(Generators.poisson2d(side), 1, 1);
            SplittableRandom random = new SplittableRandom(1);
            return this == TOTAL
                    ? bordered(constrained(grid, random), 1, place, () -> 1)
                    : bordered(grid, 3, place, () -> random.nextDouble(-1, 1) / side);
        }

        private SparseMatrix bordered(SparseMatrix a, int count, Place place, DoubleSupplier values) {
            int at = a.rows() * place.ordinal() / 2;
            Entries all = new Entries();
            all.add(a, at, count);
            for (int dense = at; dense < at + count; dense++) {
                all.add(dense, dense, this == TOTAL ? 0 : 2);
                all.add(a.rows() - 1, dense, this == TOTAL ? 1 : 0);
                for (int row = 0; row < a.rows(); row++) {
                    double value = values.getAsDouble();
                    all.add(dense, row < at ? row : row + count, this == COLUMNS ? 0 : value);
                    all.add(row < at ? row : row + count, dense, this == COLUMNS || this == BOTH ? value : 0);
                }
            }
            return all.matrix(a.rows() + count);
        }

        /** Ties two of every three unknowns together by a multiplier. */
        private static SparseMatrix constrained(SparseMatrix a, SplittableRandom random) {
            Entries all = new Entries();
            all.add(a, a.rows(), 0);
            for (int tie = 0; tie < a.rows() / 3; tie++) {
                for (int row = 3 * tie; row < 3 * tie + 2; row++) {
                    double value = random.nextGaussian();
                    all.add(a.rows() + tie, row, value);
                    all.add(row, a.rows() + tie, value);
                }
            }
            return all.matrix(a.rows() + a.rows() / 3);
        }
    }

    private static final class Entries {
        private final Meshes mesh = new Meshes();

        void add(int row, int column, double value) {
            if (value != 0) {
                mesh.add(row, column, value);
            }
        }

        /** Adds a matrix, with a gap of some rows and columns at a place. */
        void add(SparseMatrix a, int at, int gap) {
            for (int row = 0; row < a.rows(); row++) {
                for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                    int column = a.column(entry);
                    add(row < at ? row : row + gap, column < at ? column : column + gap, a.value(entry));
                }
            }
        }

        SparseMatrix matrix(int size) {
            return mesh.matrix(size);
        }
    }

    /** Returns the bytes that set-up and an iteration allocate. It takes words, to suit any class loader. */
    public static final class SetUp implements ToLongFunction<String> {
        @Override
        public long applyAsLong(String line) {
            String[] words = line.split(" ");
            SparseMatrix a = Border.valueOf(words[1]).around(Integer.parseInt(words[0]), Place.valueOf(words[2]));
            long before = allocated();
            try (Solver solver = Solver.builder(a)
                    .preconditioner(Preconditioner.valueOf(words[3]))
                    .partition(Partitioning.valueOf(words[4]))
                    .ranks(Integer.parseInt(words[5]))
                    .maxIterations(1)
                    .scalarKernels()
                    .prepare()) {
                solver.solve(Systems.vector(1, a.rows()));
                return allocated() - before;
            }
        }

        private static long allocated() {
            List<Thread> threads = new ArrayList<>(Systems.rankThreads());
            threads.add(Thread.currentThread());
            return Arrays.stream(((ThreadMXBean) ManagementFactory.getThreadMXBean())
                            .getThreadAllocatedBytes(threads.stream()
                                    .distinct()
                                    .mapToLong(Thread::getId)
                                    .toArray()))
                    .sum();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BOTH FIRST NONE ROWS 1",
        "BOTH FIRST ILU0 ROWS 2",
        "ROWS FIRST SCHWARZ ROWS 2",
        "BOTH FIRST AMG ROWS 2",
        "BOTH MIDDLE CHEBYSHEV AUTO 3",
        "BOTH LAST AUTO BAND 2",
        "COLUMNS MIDDLE JACOBI GRAPH 7"
    })
    void memoryGrowsAsTheRowsDo(String run) {
        assertMemoryGrowsAsTheRowsDo(run);
    }

    @ParameterizedTest
    @CsvSource({"TOTAL FIRST ILUT ROWS 1", "BOTH MIDDLE AUTO BAND 2"})
    void workGrowsAsTheRowsDo(String run) throws Exception {
        assertWorkGrowsAsTheRowsDo(run);
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void bothDoWithEveryPreconditioner(Preconditioner preconditioner) throws Exception {
        for (Place place : Place.values()) {
            String run = "BOTH " + place + " " + preconditioner + " ROWS " + (1 + place.ordinal());
            assertMemoryGrowsAsTheRowsDo(run.toUpperCase(Locale.ROOT));
            assertWorkGrowsAsTheRowsDo(run.toUpperCase(Locale.ROOT));
        }
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"BOTH FIRST NONE GRAPH 16", "COLUMNS MIDDLE NONE AUTO 2", "ROWS LAST NONE BAND 16"})
    void bothDoWithEveryPartition(String run) throws Exception {
        assertMemoryGrowsAsTheRowsDo(run);
        assertWorkGrowsAsTheRowsDo(run);
    }

    @ParameterizedTest
    @EnumSource(Place.class)
    void theSystemIsSolved(Place place) {
        SparseMatrix a = Border.BOTH.around(LARGE, place);
        double[] b = Systems.vector(1, a.rows());
        try (Solver solver =
                Solver.builder(a).preconditioner(Preconditioner.AUTO).ranks(2).prepare()) {
            Result result = solver.solve(b);
            assertThat(result.converged()).isTrue();
            assertThat(Systems.relativeResidual(a, b, result.solution())).isLessThan(1e-6);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"BOTH", "COLUMNS"})
    void denseColumnsDoNotMakeAGridLookShuffled(Border border) {
        assertThat(defaultPartition(border.around(LARGE, Place.LAST))).isEqualTo(Partitioning.ROWS);
    }

    @Test
    void aMeshInRandomOrderStillDoes() {
        assertThat(defaultPartition(meshWithAWell())).isEqualTo(Partitioning.BAND);
    }

    /** A search that went through the well would find the other rows in their random order. */
    @ParameterizedTest
    @EnumSource(names = {"GRAPH", "BAND"})
    void anOrderingBringsNeighboursTogetherDespiteAWell(Partitioning partitioning) {
        SparseMatrix a = meshWithAWell();
        Partition partition = Partitioner.of(a, 1, partitioning);
        int[] index = partition.globalIndices(Workers.CALLER);
        assertThat(IntStream.range(1, a.rows())
                        .flatMap(row -> IntStream.range(a.rowStart(row), a.rowStart(row + 1))
                                .map(a::column)
                                .filter(column -> column != 0)
                                .map(column -> Math.abs(index[column] - index[row])))
                        .max()
                        .orElseThrow())
                .isLessThan(5 * LARGE);
    }

    private static Partitioning defaultPartition(SparseMatrix a) {
        return Settings.of(Method.CG, Preconditioner.AUTO, 2)
                .completedFor(InputMatrix.whole(a))
                .ranks()
                .partitioning();
    }

    private static SparseMatrix meshWithAWell() {
        return HardCases.withWell(Meshes.triangles(LARGE), 1, true);
    }

    private static void assertMemoryGrowsAsTheRowsDo(String run) {
        SetUp setUp = new SetUp();
        // Loading classes allocates too, which would hide the growth.
        setUp.applyAsLong(SMALL + " " + run);
        // A collection empties the pool of arrays, which would hide what a solver needs.
        System.gc();
        long small = setUp.applyAsLong(SMALL + " " + run);
        assertThat((double) setUp.applyAsLong(LARGE + " " + run) / small)
                .as(run)
                .isStrictlyBetween(1.0, MOST_GROWTH);
    }

    private static void assertWorkGrowsAsTheRowsDo(String run) throws Exception {
        assertThat((double) trips(LARGE + " " + run) / trips(SMALL + " " + run))
                .as(run)
                .isStrictlyBetween(1.0, run.contains(" LU ") ? GROWTH_OF_LU : MOST_GROWTH);
    }

    /** The caller partitions, so its thread bears a rank's name, and its loops count too. */
    @SuppressWarnings("unchecked")
    private static long trips(String line) throws Exception {
        ToLongFunction<String> setUp = (ToLongFunction<String>)
                COUNTER.loadClass(SetUp.class.getName()).getConstructor().newInstance();
        LoopCounter.take();
        FutureTask<Long> task = new FutureTask<>(() -> setUp.applyAsLong(line));
        Thread caller = new Thread(task, "pipekrylov-rank-caller");
        caller.start();
        caller.join();
        task.get();
        return LoopCounter.take().entrySet().stream()
                .filter(each -> !each.getKey().contains(DenseRowsTest.class.getSimpleName()))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }
}
