package org.pipekrylov.internal.testbed.calibration;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;

/**
 * Finds the rates of the core, the caches and the memories at which the model gives the times that were sampled. It
 * changes one unknown at a time, by ever smaller factors, since the model's maxima leave no gradient to follow.
 */
final class WorkFit {
    private static final double[] FACTORS = {3, 1.7, 1.3, 1.12, 1.05, 1.02};
    private static final int PASSES = 3;
    private static final int MOST_SWEEPS = 12;
    /** No unknown moves further from its first guess. That keeps an efficiency within what a machine file allows. */
    private static final double FARTHEST = 12;
    /** Of an unknown's distance from its first guess, which decides only where the samples do not. */
    private static final double PRIOR_WEIGHT = 1e-4;
    /** Misses beyond this share count linearly, so that one disturbed case cannot bend the others. */
    private static final double OUTLIER = 0.1;

    /**
     * A core's own cache holds at most so many times what is told or guessed. Beyond that it would stand in for the
     * shared one, which fits a lone rank as well, and gives a full node room that it does not have.
     */
    private static final double MOST_INNER_CACHE = 2;

    private static final double USUAL_CALL_NANOS = 30;
    /** What is assumed if the heap held no case of some level whose data are twice the caches. */
    private static final double UNSAMPLED_UNCERTAINTY = 0.5;

    /**
     * The kinds that differ in the caches and in memory. Streamed solves are the only triangular ones that get there.
     */
    private static final List<WorkKind> FETCHED = WorkKind.ALL.stream()
            .filter(kind -> kind != WorkKind.STREAMED_SOLVES)
            .toList();

    private final Hierarchy first;
    private final List<WorkBenchmark.Sample> samples;
    /** By name, the factor between each unknown and its first guess. Building the model once names them all. */
    private final Map<String, Double> factors = new LinkedHashMap<>();

    /** Takes levels that have the sizes of their caches, and the bandwidth of a triad. */
    WorkFit(Hierarchy first, List<WorkBenchmark.Sample> samples) {
        this.first = first;
        this.samples = samples;
    }

    void improve() {
        double least = loss();
        for (int pass = 0; pass < PASSES; pass++) {
            for (double factor : FACTORS) {
                double before = Double.POSITIVE_INFINITY;
                for (int sweep = 0; sweep < MOST_SWEEPS && least < before; sweep++) {
                    before = least;
                    for (String name : List.copyOf(factors.keySet())) {
                        least = tried(name, 1 / factor, tried(name, factor, least));
                    }
                }
            }
        }
    }

    CoreRates core() {
        Map<WorkKind, Double> calls = new EnumMap<>(WorkKind.class);
        WorkKind.ALL.forEach(kind -> calls.put(kind, USUAL_CALL_NANOS * factor("call " + kind.general())));
        return new CoreRates(Rates.of(rates("core", WorkKind.ALL, CoreRates::typical)), calls);
    }

    Hierarchy hierarchy() {
        long caches =
                first.levels().stream().filter(level -> level.cache() != null).count();
        return first.withEach(level -> {
            Cache cache = level.cache();
            Rates memory = level.memory();
            // The core's own rates are those on its inner cache.
            boolean inner = level.cores() == 1 && caches > 1;
            return level.withCache(
                            cache == null
                                    ? null
                                    : new Cache(
                                            cache.bytes(),
                                            Math.min(
                                                    inner ? MOST_INNER_CACHE : FARTHEST,
                                                    factor("size " + level.cores())),
                                            factor("contention " + level.cores()),
                                            inner
                                                    ? null
                                                    : Rates.of(rates(
                                                            "cache " + level.cores(), FETCHED, CoreRates::typical))))
                    .withMemory(
                            memory == null
                                    ? null
                                    : new Rates(
                                            memory.bytesPerSecond(),
                                            rates(
                                                    "memory " + level.cores(),
                                                    FETCHED,
                                                    kind -> memory.bytesPerSecond())));
        });
    }

    /** {@return the share by which the model misses a sample, or a round its median, as their root mean square} */
    double uncertainty() {
        double[] misses = misses();
        double squares = 0;
        double weights = 0;
        for (int index = 0; index < misses.length; index++) {
            WorkBenchmark.Sample sample = samples.get(index);
            squares += sample.weight() * (misses[index] * misses[index] + sample.spread() * sample.spread());
            weights += sample.weight();
        }
        return first.levels().stream().filter(level -> level.memory() != null).allMatch(this::sampledMemory)
                ? Math.min(1, Math.max(WorkCalibration.LEAST_UNCERTAINTY, Math.sqrt(squares / weights)))
                : UNSAMPLED_UNCERTAINTY;
    }

    /** {@return for each sample, the logarithm of the modelled time over the measured one} */
    private double[] misses() {
        CoreRates core = core();
        Hierarchy hierarchy = hierarchy();
        Map<Integer, Layout> layouts = new HashMap<>();
        double[] misses = new double[samples.size()];
        for (int index = 0; index < misses.length; index++) {
            WorkBenchmark.Sample sample = samples.get(index);
            CoreSpeed speed = layouts.computeIfAbsent(
                            sample.ranks(), ranks -> new Layout(hierarchy, Arrangement.PACKED, ranks))
                    .speedOf(0, core, sample.workingBytes());
            double nanos = 0;
            double bytes = 0;
            for (OperationLog.Work work : sample.work()) {
                nanos += work.bytes() * speed.nanosPerByte(work);
                bytes += work.bytes();
            }
            misses[index] = Math.log(nanos / bytes / sample.nanosPerByte());
        }
        return misses;
    }

    private boolean sampledMemory(Level level) {
        int ranks = Math.min(level.cores(), first.ranksPerNode());
        double caches = Team.cacheBytes(first, ranks).stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        return samples.stream().anyMatch(sample -> sample.ranks() == ranks && sample.workingBytes() >= 2 * caches);
    }

    /** Keeps a change to one unknown if that lowers the loss, and returns the loss. */
    private double tried(String name, double change, double least) {
        double before = factor(name);
        factors.put(name, Math.max(1 / FARTHEST, Math.min(FARTHEST, before * change)));
        double loss = loss();
        if (loss < least) {
            return loss;
        }
        factors.put(name, before);
        return least;
    }

    private double loss() {
        double[] misses = misses();
        double loss = 0;
        for (int index = 0; index < misses.length; index++) {
            loss += samples.get(index).weight() * Math.sqrt(misses[index] * misses[index] + OUTLIER * OUTLIER);
        }
        return loss
                + PRIOR_WEIGHT
                        * factors.values().stream()
                                .mapToDouble(factor -> Math.abs(Math.log(factor)))
                                .sum();
    }

    private Map<WorkKind, Double> rates(String place, List<WorkKind> kinds, ToDoubleFunction<WorkKind> guess) {
        Map<WorkKind, Double> rates = new EnumMap<>(WorkKind.class);
        kinds.forEach(kind -> rates.put(kind, guess.applyAsDouble(kind) * factor(place + " " + kind)));
        rates.computeIfAbsent(WorkKind.STREAMED_SOLVES, kind -> rates.get(kind.general()));
        return rates;
    }

    private double factor(String name) {
        return factors.computeIfAbsent(name, unknown -> 1.0);
    }
}
