package org.pipekrylov.internal.testbed.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;

/**
 * Memory bandwidth: each rank runs the triad y = y + a x over arrays that it was the first to touch. It works in place,
 * as the solvers' passes do, so the bytes counted are the bytes moved. STREAM's triad writes a third array, which most
 * processors first read without its being counted.
 */
public final class TriadProbe implements Probe {
    /** No power of two, or x and y would compete for the same sets of the caches. */
    private static final int DOUBLES = 500_000;

    private static final int PAIR_MEGABYTES = 2 * Double.BYTES * DOUBLES / 1_000_000;
    private static final int PAIRS_IN_BATCH = 40;

    /** What each rank moves in a batch: both arrays of a pair are read, and one is written. */
    public static final int BATCH_BYTES = PAIRS_IN_BATCH * 3 * Double.BYTES * DOUBLES;

    /** A cache that keeps a part of a stream, as some do, then serves at most an eighth of it. */
    private static final int TIMES_THE_CACHES = 8;

    /** So many times what a core's private caches hold. */
    private static final long LEAST_BYTES_PER_RANK = 32_000_000;

    /** Stands for a cache whose size the system does not tell. */
    private static final long UNTOLD_CACHE = 64 << 20;

    private final PinnedRanks ranks;
    private final double[][][] arrays;
    private long batches;

    /** Gives each rank arrays of so many megabytes. Without an arrangement, the system places the ranks. */
    public TriadProbe(@Nullable Arrangement arrangement, int count, int megabytes) {
        ranks = new PinnedRanks(count, arrangement == null ? List.of() : arrangement.cores(Cores.topology(), count), 1);
        arrays = new double[count][][];
        ranks.run(rank -> {
            double[][] own = new double[2 * Math.max(1, megabytes / PAIR_MEGABYTES)][DOUBLES];
            Arrays.stream(own).forEach(array -> Arrays.fill(array, 1));
            arrays[rank.id()] = own;
        });
        JitWarmUp.untilQuiet(SingleProcess.INSTANCE, this::batch);
    }

    /** {@return the megabytes for each rank that lie well beyond the caches in use, or fill a quarter of a heap} */
    public static int megabytes(Topology topology, Arrangement arrangement, int count, long heapBytes) {
        List<Core> cores = arrangement.cores(topology, count);
        long caches = topology.cacheBytesOf(cores);
        return megabytes((caches > 0 ? caches : UNTOLD_CACHE) / count, heapBytes / count);
    }

    /** {@return the same, given one rank's part of the caches and of the heap} */
    static int megabytes(long cacheBytes, long heapBytes) {
        long wanted = Math.max(LEAST_BYTES_PER_RANK, TIMES_THE_CACHES * cacheBytes);
        long pairs = Math.min(wanted, heapBytes / 4) / (PAIR_MEGABYTES * 1_000_000L);
        return (int) Math.max(1, pairs) * PAIR_MEGABYTES;
    }

    @Override
    public void batch() {
        long first = batches++ * PAIRS_IN_BATCH;
        ranks.run(rank -> {
            double[][] own = arrays[rank.id()];
            for (long pair = first; pair < first + PAIRS_IN_BATCH; pair++) {
                int index = (int) (2 * pair % own.length);
                triad(own[index], own[index + 1]);
            }
        });
    }

    @Override
    public Map<Figure, Double> figures() {
        Map<Figure, Double> figures = ranks.conditions();
        figures.put(Figure.UNMOVED, Host.mayHaveMovedArraysBetweenNodes() ? 0.0 : 1.0);
        return figures;
    }

    @Override
    public void close() {
        ranks.close();
    }

    private static void triad(double[] y, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += 0.5 * x[i];
        }
    }
}
