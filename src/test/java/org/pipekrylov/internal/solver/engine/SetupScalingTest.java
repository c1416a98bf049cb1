package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** What set-up costs the busiest rank, on 16 ranks and on 1,024. */
class SetupScalingTest {
    /** log 1024 / log 16. */
    private static final double LOGARITHM = 2.5;

    private static final int SIDE_OF_A_RANK = 12;

    /** The messages outside the butterfly, the walks through it, and the bytes allocated. */
    private record Counts(int ranks, long messages, long reductions, long bytes, long meanBytes) {
        /** A rank sends and receives in each stage. */
        long allMessages() {
            return messages + 2 * reductions * Butterfly.criticalHops(ranks);
        }
    }

    @Test
    void withAsManyRowsForEachRank() {
        growsAsTheLogarithm(Method.CG, Preconditioner.CHEBYSHEV);
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"AMG", "AUTO", "LU"})
    void likewiseForEveryPreconditionerOfOneLevel(Preconditioner preconditioner) {
        growsAsTheLogarithm(Method.BICGSTAB, preconditioner);
    }

    /** A larger matrix has more levels, each with its own reductions, so messages are compared on the same one. */
    @Tag("long")
    @ParameterizedTest
    @CsvSource({"CG,AMG", "BICGSTAB,AMG", "CG,AUTO"})
    void multigrid(Method method, Preconditioner preconditioner) {
        Counts few = counts(method, preconditioner, 4, 32 * SIDE_OF_A_RANK);
        Counts small = counts(method, Preconditioner.AMG, 4, 4 * SIDE_OF_A_RANK);
        Counts many = counts(method, preconditioner, 32, 32 * SIDE_OF_A_RANK);
        assertThat((double) many.allMessages()).isLessThanOrEqualTo(LOGARITHM * few.allMessages());
        assertThat(many.bytes).isLessThan(few.bytes);
        assertThat((double) many.meanBytes).isLessThanOrEqualTo(LOGARITHM * small.meanBytes);
    }

    private static void growsAsTheLogarithm(Method method, Preconditioner preconditioner) {
        // The first set-up loads classes.
        counts(method, preconditioner, 4, 4 * SIDE_OF_A_RANK);
        Counts few = counts(method, preconditioner, 4, 4 * SIDE_OF_A_RANK);
        Counts many = counts(method, preconditioner, 32, 32 * SIDE_OF_A_RANK);
        assertThat(few.messages).isPositive();
        assertThat((double) many.allMessages()).isLessThanOrEqualTo(LOGARITHM * few.allMessages());
        assertThat((double) many.bytes).isLessThanOrEqualTo(LOGARITHM * few.bytes);
        // An array with an int for each rank would show here.
        assertThat(many.meanBytes).isLessThan(few.bytes + Integer.BYTES * many.ranks);
    }

    private static Counts counts(Method method, Preconditioner preconditioner, int ranksASide, int side) {
        SparseMatrix grid = Generators.poisson2d(side);
        SparseMatrix a = method == Method.CG ? grid : HardCases.rowsScaled(grid, row -> 1 + row * 7 % 10);
        Settings given = Settings.of(method, preconditioner, ranksASide * ranksASide);
        Settings settings = given.with(given.ranks().with(Partitioning.GRID).with(Kernels.SCALAR));
        CountingRank[] ranks = new CountingRank[settings.rankCount()];
        long[] bytes = new long[ranks.length];
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Processes counting = proxy(Processes.class, (self, call, arguments) -> {
            Object result = call.invoke(SingleProcess.INSTANCE, arguments);
            return result instanceof RankGroup group ? counting(group, ranks, bytes, threads) : result;
        });
        // A collection empties the pool of arrays, which would hide what a rank needs.
        System.gc();
        new Engine(InputMatrix.of(counting, a), settings).close();
        return new Counts(
                ranks.length,
                Arrays.stream(ranks).mapToLong(rank -> rank.messages).max().orElseThrow(),
                Arrays.stream(ranks).mapToLong(rank -> rank.reductions).max().orElseThrow(),
                Arrays.stream(bytes).max().orElseThrow(),
                Arrays.stream(bytes).sum() / bytes.length);
    }

    /** Gives each task a rank that counts, and notes what its thread has allocated by the end. */
    @SuppressWarnings("unchecked")
    private static RankGroup counting(RankGroup group, CountingRank[] ranks, long[] bytes, ThreadMXBean threads) {
        return proxy(RankGroup.class, (self, call, arguments) -> {
            for (int k = 0; arguments != null && k < arguments.length; k++) {
                if (arguments[k] instanceof Function<?, ?> task) {
                    arguments[k] = (Function<Rank, Object>) real -> {
                        int id = real.id();
                        ranks[id] = ranks[id] == null ? new CountingRank(real) : ranks[id];
                        Object result = ((Function<Rank, ?>) task).apply(ranks[id]);
                        bytes[id] = threads.getCurrentThreadAllocatedBytes();
                        return result;
                    };
                }
            }
            return call.invoke(group, arguments);
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
