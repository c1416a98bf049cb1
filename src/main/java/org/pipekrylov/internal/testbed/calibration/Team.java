package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Hierarchy;

/**
 * The ranks that fill the first group of a level, and so share its cache and its memory. Over MPI each of their
 * processes works on data of its own, while the others wait.
 *
 * @param own how many of them this process runs
 * @param cacheBytes that each has for itself, by the cache's place from the inside out
 */
record Team(Processes processes, int level, int ranks, int own, List<Double> cacheBytes) {
    private static final int TRIAD_BATCHES = 15;

    /** {@return one for each level of the first node} Its ranks may not quite fill the last. */
    static List<Team> fillingEachLevel(Processes processes, FoundLevels found) {

        List<Team> teams = new ArrayList<>();
        for (int place = 0; place <= found.hierarchy().node(); place++) {
            int ranks = found.ranksIn(place);
            int own = processes.size() == 1
                    ? ranks
                    : found.packed().subList(0, ranks).contains(processes.id()) ? 1 : 0;
            teams.add(new Team(processes, place, ranks, own, cacheBytes(found.hierarchy(), ranks)));
        }
        return teams;
    }

    /** {@return what each of so many packed ranks has of each cache, from the inside out} */
    static List<Double> cacheBytes(Hierarchy hierarchy, int ranks) {
        return hierarchy.levels().stream()
                .flatMap(level -> Stream.ofNullable(level.cache())
                        .map(cache -> cache.bytesForEach(Math.min(ranks, level.cores()))))
                .toList();
    }

    /** {@return where its threads are pinned} A process stays where the launcher put it, which others may share. */
    @Nullable
    Arrangement arrangement() {
        return processes.size() == 1 ? Arrangement.PACKED : null;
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
                        : Optional.of(new TriadProbe(arrangement(), own, megabytes)))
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
