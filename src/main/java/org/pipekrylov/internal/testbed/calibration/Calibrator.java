package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;

/** Measures the machine that some processes run on. They call it together. */
public final class Calibrator {
    private Calibrator() {}

    /** Measures with so many ranks at work. */
    public static Hardware of(Processes processes, int ranks, StatusListener progress) {
        if (ranks < 2) {
            throw new IllegalArgumentException(
                    "measuring links and reductions takes at least two ranks with a core each, and there is only one");
        }
        List<Integer> nodeOf = processes.host().nodeOfRank(ranks);
        if (!nodeOf.equals(nodeOf.stream().sorted().toList())) {
            throw new IllegalArgumentException(
                    "the model takes a node's ranks to be consecutive, but these are dealt round the nodes; map"
                            + " them by core or by slot");
        }
        progress.tell("measuring links");
        MeasuredLink within = MessageBenchmark.link(processes, ranks, rank -> {
            int partner = nodeOf.indexOf(nodeOf.get(rank)) % 2 == rank % 2 ? rank + 1 : rank - 1;
            return partner < ranks && nodeOf.get(partner).equals(nodeOf.get(rank)) ? partner : MessageBenchmark.IDLE;
        });
        int remote = nodeOf.indexOf(1);
        MeasuredLink between = MessageBenchmark.link(
                processes,
                ranks,
                rank -> remote > 0 && (rank == 0 || rank == remote) ? remote - rank : MessageBenchmark.IDLE);
        int perNode = remote < 0 ? ranks : remote;
        List<Hardware.Reduction> reductions = new ArrayList<>();
        for (int count : counts(2, ranks, perNode)) {
            progress.tell("measuring reductions on " + count + " ranks");
            reductions.add(MessageBenchmark.reductions(processes, count));
        }
        Hardware.Reduction widest = reductions.get(reductions.size() - 1);

        return new Hardware(
                processes.host().describe(ranks),
                List.of(Level.of(perNode, within), Level.of(Level.ALL, between)),
                perNode,
                null,
                WorkBenchmark.of(processes, ranks, MemoryBenchmark.of(processes, perNode, progress), progress),
                reductions,
                widest.busyNanos() < widest.nonBlockingNanos() / 2,
                ranks,
                WorkCalibration.LEAST_UNCERTAINTY);
    }

    /** Returns the powers of two, a whole node, and all. */
    static List<Integer> counts(int fewest, int ranks, int perNode) {
        return IntStream.rangeClosed(fewest, ranks)
                .filter(count -> Integer.bitCount(count) == 1 || count == perNode || count == ranks)
                .boxed()
                .toList();
    }
}
