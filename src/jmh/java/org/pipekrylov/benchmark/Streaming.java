package org.pipekrylov.benchmark;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.ring.RankThreads;

/**
 * The memory-bandwidth limit: pinned ranks that each run y += a x over arrays larger than any cache. It updates in
 * place, as the solvers' passes do, so that the bytes counted are the bytes moved.
 */
final class Streaming implements AutoCloseable {
    private static final int DOUBLES = 32 << 20;
    private static final int PAIRS = 4;

    /** The least memory of which the caches of this machine hold no useful part. */
    static final long BEYOND_CACHE_BYTES = 4 * Cores.topology().cacheBytes();

    /** Sweeps take turns among so many sets of arrays. */
    private static final int SETS = (int) (1 + BEYOND_CACHE_BYTES / (2L * Double.BYTES * DOUBLES));

    /** Each pair of arrays is read, and one of them written. */
    static final double BYTES = 3.0 * Double.BYTES * DOUBLES;

    private final RankThreads threads;
    private final List<double[][]> arrays;
    private int sweeps;

    Streaming(int ranks) {
        threads = new RankThreads(ranks, 1, 1);
        arrays = threads.run(Instrumentation.NONE, rank -> {
            double[][] own = new double[2 * PAIRS * SETS][DOUBLES / ranks / PAIRS];
            Arrays.stream(own).forEach(array -> Arrays.fill(array, 1));
            return own;
        });
    }

    List<Double> sweep() {
        int first = sweeps++ % SETS * PAIRS;
        return threads.run(Instrumentation.NONE, rank -> {
            double[][] own = arrays.get(rank.id());
            for (int pair = first; pair < first + PAIRS; pair++) {
                addScaled(own[2 * pair], own[2 * pair + 1]);
            }
            return own[0][0];
        });
    }

    @Override
    public void close() {
        threads.close();
    }

    private static void addScaled(double[] y, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += 0.5 * x[i];
        }
    }
}
