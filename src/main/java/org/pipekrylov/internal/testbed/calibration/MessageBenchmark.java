package org.pipekrylov.internal.testbed.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;

/** Times halos and reductions through the very calls that methods make: awaited at once, and with work meanwhile. */
final class MessageBenchmark {

    /** In doubles. They lie on both sides of where MPI libraries change protocol. */
    private static final int[] LENGTHS = {1, 16, 64, 256, 500, 1000, 2000, 8000, 64_000};

    /** Two ranks can take turns at being late, so one exchange alone says little. */
    private static final int BURST = 2;

    private static final int SHORT_HALO = 64;
    private static final int ROUNDS = 21;
    private static final double ROUND_NANOS = 1e6;

    /** The work between a begin and its end lasts this many times as long as the two alone. */
    private static final int AMPLE = 3;

    /** Something that can be begun and ended, and perhaps done in one call. */
    private record Exchange(Runnable begin, Runnable end, Runnable blocking) {
        Exchange around(Exchange inner) {
            return new Exchange(
                    () -> {
                        begin.run();
                        inner.begin.run();
                    },
                    () -> {
                        inner.end.run();
                        end.run();
                    },
                    () -> {});
        }
    }

    /** The places in what a round gives. */
    private static final int BLOCKING = 0;

    private static final int AT_ONCE = 1;
    private static final int BEGIN = 2;
    private static final int END = 3;
    private static final int FIGURES = 4;

    private MessageBenchmark() {}

    /**
     * {@return the link between two of some ranks} Its shortest message takes what one of {@link PingPongProbe} does.
     */
    static MeasuredLink link(Processes processes, int ranks, int one, int other) {
        double[][] times = measure(
                processes,
                ranks,
                LENGTHS.length + 1,
                (rank, index) -> {
                    if (index == LENGTHS.length) {
                        Halo there = PingPongProbe.oneWay(rank, one, other);
                        Halo back = PingPongProbe.oneWay(rank, other, one);
                        double[] number = new double[1];
                        return new Exchange(
                                () -> PingPongProbe.pass(there, number),
                                () -> PingPongProbe.pass(back, number),
                                () -> {});
                    }
                    return rank.id() == one || rank.id() == other
                            ? halo(rank, LENGTHS[index], one + other - rank.id())
                            : halo(rank, LENGTHS[index]);
                },
                Set.of(one, other)::contains);
        return new MeasuredLink(IntStream.range(0, LENGTHS.length)
                        .mapToObj(index -> new MeasuredLink.Sample(
                                (double) Double.BYTES * LENGTHS[index],
                                times[index][AT_ONCE],
                                times[index][BEGIN],
                                times[index][END]))
                        .toList())
                .withOneWay(times[LENGTHS.length][AT_ONCE] / 2);
    }

    /** Times a reduction alone, and around a product, whose halo exchange gives the library a chance to move it on. */
    static Hardware.Reduction reductions(Processes processes, int ranks) {
        double[][] times = measure(
                processes,
                ranks,
                3,
                (rank, index) -> {
                    double[] values = new double[Hardware.WIDTH];
                    Exchange pure = new Exchange(
                            () -> rank.begin(values, values.length),
                            () -> rank.end(values),
                            () -> rank.sum(values, values, values.length));
                    if (index == 0) {
                        return pure;
                    }
                    Exchange product = halo(
                            rank,
                            SHORT_HALO,
                            IntStream.of(rank.id() - 1, rank.id() + 1)
                                    .filter(other -> other >= 0 && other < ranks)
                                    .toArray());
                    return index == 1 ? product : pure.around(product);
                },
                rank -> true);
        double added = times[2][BEGIN] + times[2][END] - times[1][BEGIN] - times[1][END];
        return new Hardware.Reduction(ranks, times[0][BLOCKING], times[0][AT_ONCE], Math.max(0, added));
    }

    private static Exchange halo(Rank rank, int length, int... neighbours) {
        double[] vector = new double[(1 + neighbours.length) * length];
        Halo halo = rank.halo(
                Arrays.stream(neighbours)
                        .mapToObj(to ->
                                new Halo.Send(to, IntStream.range(0, length).toArray()))
                        .toList(),
                IntStream.range(0, neighbours.length)
                        .mapToObj(k -> new Halo.Receive(neighbours[k], (k + 1) * length, length))
                        .toList());
        return new Exchange(() -> halo.begin(vector), () -> halo.end(vector), () -> {});
    }

    /** Returns the figures of each exchange: medians over rounds, in which the exchanges take turns. */
    private static double[][] measure(
            Processes processes,
            int ranks,
            int count,
            BiFunction<Rank, Integer, Exchange> make,
            IntPredicate takesPart) {
        try (RankGroup group = processes.startRanks(
                ranks, Hardware.WIDTH, 1, Placement.of(Cores.topology(), ranks, Arrangement.PACKED))) {
            Map<Integer, List<Exchange>> exchanges = new ConcurrentHashMap<>();
            group.prepare(rank -> exchanges.computeIfAbsent(rank.id(), id -> IntStream.range(0, count)
                    .mapToObj(index -> make.apply(rank, index))
                    .toList()));
            double[][] latest = new double[count][FIGURES];
            IntConsumer round = index -> {
                double nanos = latest[index][AT_ONCE];
                int bursts = (int) Math.max(3, nanos == 0 ? 0 : ROUND_NANOS / nanos / BURST);
                List<double[]> own = group.run(
                        Instrumentation.NONE,
                        rank -> round(
                                rank,
                                Objects.requireNonNull(exchanges.get(rank.id())).get(index),
                                bursts,
                                AMPLE * nanos));
                if (!group.hadCoreEach()) {
                    throw new IllegalArgumentException("times would be void, since the " + ranks
                            + " ranks do not have a core each; calibrate with fewer");
                }
                latest[index] = mean(processes, own, takesPart);
            };
            JitWarmUp.untilQuiet(processes, () -> IntStream.range(0, count).forEach(round));
            double[][][] samples = new double[count][FIGURES][ROUNDS];
            for (int repetition = 0; repetition < ROUNDS; repetition++) {
                for (int index = 0; index < count; index++) {
                    round.accept(index);
                    for (int figure = 0; figure < FIGURES; figure++) {
                        samples[index][figure][repetition] = latest[index][figure];
                    }
                }
            }
            return Arrays.stream(samples)
                    .map(each ->
                            Arrays.stream(each).mapToDouble(Samples::median).toArray())
                    .toArray(double[][]::new);
        }
    }

    private static double[] mean(Processes processes, List<double[]> own, IntPredicate takesPart) {
        List<double[]> all = processes.gatherFromRanks(own);
        return IntStream.range(0, FIGURES)
                .mapToDouble(figure -> IntStream.range(0, all.size())
                        .filter(takesPart)
                        .mapToDouble(rank -> all.get(rank)[figure])
                        .average()
                        .orElseThrow())
                .toArray();
    }

    /** Returns medians over short bursts, since it is the median iteration that is to be predicted. */
    private static double[] round(Rank rank, Exchange exchange, int bursts, double workNanos) {
        double[][] figures = new double[FIGURES][bursts];
        double[] aligning = new double[1];
        rank.sum(aligning, aligning, 1);
        long last = System.nanoTime();
        for (int figure : new int[] {BLOCKING, AT_ONCE}) {
            for (int burst = 0; burst < bursts; burst++) {
                for (int repeat = 0; repeat < BURST; repeat++) {
                    if (figure == BLOCKING) {
                        exchange.blocking.run();
                    } else {
                        exchange.begin.run();
                        exchange.end.run();
                    }
                }
                long start = last;
                last = System.nanoTime();
                figures[figure][burst] = (double) (last - start);
            }
        }
        for (int repeat = 0; repeat < BURST * bursts; repeat++) {
            exchange.begin.run();
            long begun = System.nanoTime();
            long worked = begun;
            while (worked - begun < workNanos) {
                worked = System.nanoTime();
            }
            exchange.end.run();
            figures[BEGIN][repeat / BURST] += (double) (begun - last);
            last = System.nanoTime();
            figures[END][repeat / BURST] += (double) (last - worked);
        }
        return Arrays.stream(figures)
                .mapToDouble(times -> Samples.median(times) / BURST)
                .toArray();
    }
}
