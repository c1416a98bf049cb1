package org.pipekrylov.internal.fabric.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.OsInterruptions;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;

/**
 * The virtual clock. It plays the {@link OperationLog logs} of a run on a modelled machine, step by step for all ranks
 * on one thread, so its times repeat exactly. The bytes that an iteration keeps in use on a rank decide how much of
 * them the caches hold.
 */
public final class Simulation {
    private static final int FIRST_HALO_STREAM = 64;
    private static final int NOISY_REPEATS = 51;
    private static final int ALL_STEPS = Integer.MAX_VALUE;
    /** Enough for a cycle of GMRES or for several of multigrid, beside which a solve's start counts little. */
    private static final int SAMPLE_STEPS = 512;

    /** Longer than any reduction. */
    private static final double AMPLE_NANOS = 0x1p42;

    private final List<OperationLog> logs;
    private final VirtualRank[] ranks;
    private final VirtualAllreduce allreduce;
    private final Machine machine;
    private final Layout layout;
    private final Map<Integer, VirtualHalo> halos = new HashMap<>();

    /** Follows rank 0, to tell the reductions of plain iterations from the rest. */
    private final Recorder first;

    private Simulation(
            List<OperationLog> logs, Machine machine, double workingBytes, List<Recorder> recorders, boolean free) {
        this.logs = logs;
        this.machine = machine;
        layout = machine.layout(logs.size());
        CoreSpeed core = Objects.requireNonNull(machine.core());
        first = recorders.get(0);
        ranks = new VirtualRank[logs.size()];
        Arrays.setAll(
                ranks,
                id -> new VirtualRank(
                        id < recorders.size() ? recorders.get(id) : null,
                        layout.speedOf(id, core, workingBytes),
                        OsInterruptions.of(machine.noise(), id)));
        allreduce = new VirtualAllreduce(ranks, machine, layout, free);
    }

    /**
     * {@return all the times and counts of a run} What its reductions expose is found by playing it again with free
     * ones, since a rank's wait costs nothing if another rank is later still.
     */
    public static Profile profile(List<OperationLog> logs, Machine machine, double workingBytes, Tracing tracing) {
        List<Recorder> recorders = Recorder.forOneThread(logs.size(), tracing);
        Simulation real = new Simulation(logs, machine, workingBytes, recorders, false);
        double lost =
                real.play(ALL_STEPS) - brief(logs, machine, workingBytes, true).play(ALL_STEPS);
        long count = real.allreduce.plainCount();
        return Profile.of(recorders, count == 0 ? 0 : Math.max(0, lost) / (double) count);
    }

    /** {@return the time of a run, as a mean over the ranks} */
    public static double totalNanos(List<OperationLog> logs, Machine machine, double workingBytes) {
        return brief(logs, machine, workingBytes, false).play(ALL_STEPS);
    }

    /** {@return about the same, from the start of a long run} That shows how the time changes with the machine. */
    public static double roughNanos(List<OperationLog> logs, Machine machine, double workingBytes) {
        double scale = Math.max(1, (double) logs.get(0).length() / SAMPLE_STEPS);
        return scale * brief(logs, machine, workingBytes, false).play(SAMPLE_STEPS);
    }

    /** {@return the median time of a run's iterations} */
    public static double iterationNanos(List<OperationLog> logs, Machine machine, double workingBytes) {
        List<Recorder> first = Recorder.forOneThread(1, Tracing.OFF);
        new Simulation(logs, machine, workingBytes, first, false).play(ALL_STEPS);
        return Profile.of(first).iterationNanos(0.5);
    }

    /**
     * {@return G, the longest that any of some aligned ranks spends in a reduction that they await at once} With
     * jitter, its median.
     */
    public static double pureReductionNanos(int size, int width, boolean blocking, Machine machine) {
        VirtualRank[] ranks = idleRanks(size);
        VirtualAllreduce allreduce = new VirtualAllreduce(ranks, machine, machine.layout(size), false);
        double[] times = new double[machine.noise().jitterNanos() > 0 ? NOISY_REPEATS : 1];
        for (int repeat = 0; repeat < times.length; repeat++) {
            double start = ranks[0].now();
            allreduce.post(width, false, blocking);
            allreduce.collect(false);
            double end =
                    Arrays.stream(ranks).mapToDouble(VirtualRank::now).max().orElseThrow();
            Arrays.stream(ranks).forEach(rank -> rank.spendUntil(Phase.UPKEEP, end));
            times[repeat] = end - start;
        }
        return Samples.median(times);
    }

    /**
     * {@return the time that sending and receiving a reduction's messages takes from a rank, which nothing can hide}
     */
    public static double overheadNanos(int size, int width, Machine machine) {
        VirtualRank[] ranks = idleRanks(size);
        VirtualAllreduce allreduce = new VirtualAllreduce(ranks, machine, machine.layout(size), false);
        allreduce.post(width, false, false);
        double[] posting = Arrays.stream(ranks).mapToDouble(VirtualRank::now).toArray();
        for (VirtualRank rank : ranks) {
            rank.spendUntil(Phase.UPKEEP, AMPLE_NANOS);
            rank.polledSince(0);
        }
        allreduce.collect(false);
        return IntStream.range(0, size)
                .mapToDouble(id -> posting[id] + ranks[id].now() - AMPLE_NANOS)
                .max()
                .orElseThrow();
    }

    private static VirtualRank[] idleRanks(int size) {
        VirtualRank[] ranks = new VirtualRank[size];
        Arrays.setAll(ranks, id -> new VirtualRank(null, CoreRates.TYPICAL, null));
        return ranks;
    }

    private static Simulation brief(List<OperationLog> logs, Machine machine, double workingBytes, boolean free) {
        return new Simulation(logs, machine, workingBytes, List.of(Recorder.counting()), free);
    }

    private VirtualHalo halo(int channel) {
        return halos.computeIfAbsent(
                channel,
                number -> new VirtualHalo(
                        ranks,
                        logs.stream().map(log -> log.channel(number)).toList(),
                        machine,
                        layout,
                        FIRST_HALO_STREAM + number));
    }

    private double play(int steps) {
        for (int index = 0; index < Math.min(steps, logs.get(0).length()); index++) {
            for (int id = 0; id < ranks.length; id++) {
                ranks[id].play(logs.get(id).step(index));
            }
            double[] step = logs.get(0).step(index);
            int argument = (int) step[step.length - OperationLog.WIDTH + 1];

            switch (OperationLog.Event.ALL[(int) step[step.length - OperationLog.WIDTH]]) {
                case POST -> allreduce.post(argument, first.inPlainIteration(), false);
                case POST_BLOCKING -> allreduce.post(argument, first.inPlainIteration(), true);
                case COLLECT -> allreduce.collect(first.inPlainIteration());
                case SEND -> halo(argument).send();
                case RECEIVE -> halo(argument).receive();
                default -> {}
            }
        }
        return Arrays.stream(ranks).mapToDouble(VirtualRank::now).average().orElseThrow();
    }
}
