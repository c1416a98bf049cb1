package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Level;

/**
 * The ranks that fill the first group of a level, and so share its cache and its memory. Over MPI each of their
 * processes works on data of its own, while the others wait.
 *
 * @param own how many of them this process runs
 * @param cacheBytes that each has for itself, by the cache's place from the inside out
 */
record Team(Processes processes, int level, int ranks, int own, List<Double> cacheBytes) {
    private static final int TRIAD_BATCHES = 15;

    /** {@return one for each level of the first node that its ranks fill} */
    static List<Team> fillingEachLevel(Processes processes, FoundLevels found) {
        List<Level> levels = found.hierarchy().levels();
        List<Team> teams = new ArrayList<>();
        for (int place = 0; levels.get(place).cores() <= found.packed().size(); place++) {
            int ranks = levels.get(place).cores();
            int own = processes.size() == 1
                    ? ranks
                    : found.packed().subList(0, ranks).contains(processes.id()) ? 1 : 0;
            teams.add(new Team(
                    processes,
                    place,
                    ranks,
                    own,
                    levels.stream()
                            .flatMap(level -> Stream.ofNullable(level.cache())
                                    .map(cache -> cache.bytes() / Math.min(ranks, level.cores())))
                            .toList()));
        }
        return teams;
    }

    double allCacheBytes() {
        return cacheBytes.stream().mapToDouble(Double::doubleValue).sum();
    }

    /** {@return the bandwidth of all its ranks together, as the study of a node measures it} */
    double triadBytesPerSecond() {
        int megabytes = TriadProbe.megabytes(
                (long) allCacheBytes(), Runtime.getRuntime().maxMemory() / Math.max(1, own));
        try (TriadProbe probe = processes
                .together(() -> own == 0
                        ? Optional.<TriadProbe>empty()
                        : Optional.of(new TriadProbe(Arrangement.PACKED, own, megabytes)))
                .orElse(null)) {
            double[] nanos = new double[TRIAD_BATCHES];
            for (int batch = 0; batch < nanos.length; batch++) {
                long start = System.nanoTime();
                if (probe != null) {
                    probe.batch();
                }
                nanos[batch] = processes.max((double) (System.nanoTime() - start));
            }
            return 1e9 * ranks * TriadProbe.BATCH_BYTES / Samples.median(nanos);
        }
    }
}
