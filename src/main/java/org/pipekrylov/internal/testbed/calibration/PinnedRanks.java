package org.pipekrylov.internal.testbed.calibration;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;

/** A probe's ranks on the cores that it chose, which note whether they had those to themselves. */
final class PinnedRanks implements AutoCloseable {
    private final RankThreads threads;
    private final CpuTime[] times;

    /** With no cores, the system places the ranks. */
    PinnedRanks(int ranks, List<Core> cores, int width) {
        threads = new RankThreads(ranks, width, 1, Placement.onEach(cores));
        times = new CpuTime[ranks];
        Arrays.fill(times, CpuTime.UNKNOWN);
    }

    void run(Consumer<Rank> task) {
        run(Instrumentation.NONE, task);
    }

    void run(Instrumentation instrumentation, Consumer<Rank> task) {
        // A lone rank has a pinned thread only in a run that is measured, and a log is the cheapest such.
        List<CpuTime> taken = threads.run(times.length > 1 ? instrumentation : instrumentation.withLog(), rank -> {
            CpuTime start = CpuTime.now();
            task.accept(rank);
            return CpuTime.now().since(start);
        });
        Arrays.setAll(times, id -> times[id].plus(taken.get(id)));
    }

    /** {@return how the ranks fared since the last call} */
    Map<Figure, Double> conditions() {
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.put(Figure.PINNED, threads.placement().pinned() ? 1.0 : 0.0);
        figures.put(
                Figure.CORE_SHARE,
                Arrays.stream(times).mapToDouble(time -> time.share(0)).min().orElseThrow());
        Arrays.fill(times, CpuTime.UNKNOWN);
        return figures;
    }

    @Override
    public void close() {
        threads.close();
    }
}
