package org.pipekrylov.benchmark;

import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.RankThreads;

/** An allreduce of five doubles, beside the hardware's floor: ranks 0 and 1 exchanging one flag each. */
public class AllreduceBenchmark extends Defaults {
    /** Enough that waking the ranks does not count. */
    private static final int BATCH = 50_000;

    /** Two cache lines, in longs. */
    private static final int APART = 16;

    @Param("2")
    public int ranks;

    @Param("0")
    public double reductionLatencyNanos;

    private RankThreads threads;

    @Setup
    public void start() {
        threads = new RankThreads(Ranks.checked(ranks), 5, 1);
    }

    @TearDown
    public void stop() {
        threads.close();
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public List<double[]> allreduce() {
        Instrumentation instrumentation =
                Instrumentation.delaying(Machine.UNDELAYED.withReductionNanos(reductionLatencyNanos));
        return threads.run(instrumentation, rank -> reduce(rank, new double[] {1, 2, 3, 4, 5}, new double[5], BATCH));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public List<Integer> flagExchange() {
        AtomicLongArray flags = new AtomicLongArray(3 * APART);
        return threads.run(Instrumentation.NONE, rank -> {
            int own = APART * (1 + rank.id());
            int other = ranks == 1 ? own : APART * (2 - rank.id());
            for (int round = 1; round <= BATCH && rank.id() < 2; round++) {
                flags.setRelease(own, round);
                while (flags.getAcquire(other) < round) {
                    Thread.onSpinWait();
                }
            }
            return own;
        });
    }

    static double[] reduce(Rank rank, double[] values, double[] sums, int count) {
        for (int i = 0; i < count; i++) {
            rank.begin(values, values.length);
            rank.end(sums);
        }
        return sums;
    }
}
