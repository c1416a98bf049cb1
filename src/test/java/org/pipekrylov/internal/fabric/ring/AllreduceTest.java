package org.pipekrylov.internal.fabric.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Trace;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.value.Progress;

class AllreduceTest {

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 6, 7, 8, 9, 70})
    void allRanksGetTheSameBitsWhateverTheDelays(int ranks) {
        List<List<List<Double>>> runs = new ArrayList<>();
        try (RankThreads threads = new RankThreads(ranks, 300, 3)) {
            for (Progress progress : Progress.values()) {
                Machine machine = Machine.of(FabricPreset.IB_EDR).withProgress(progress);
                runs.add(threads.run(
                        Instrumentation.timing(machine), rank -> sumsUnderDelays(rank, progress.ordinal())));
                runs.add(threads.run(Instrumentation.NONE.withLog(), rank -> sumsUnderDelays(rank, 9)));
            }
        }
        List<Double> first = runs.get(0).get(0);
        assertThat(runs).allSatisfy(run -> assertThat(run).containsOnly(first));
        double expected = IntStream.range(0, ranks)
                .mapToDouble(rank -> contribution(rank, 0)[0])
                .sum();
        assertThat(first.get(0)).isCloseTo(expected, within(1e-14));
    }

    /** Each rank's clock stands still unless the test moves it, and all ranks share the test's thread. */
    @Test
    void offloadStampsAStageWithWhenItWouldHaveLeftHoweverLateItIsHandled() {
        int ranks = 8;
        Interconnect interconnect = new Interconnect(ranks, 1, 1);
        long[] now = new long[ranks];
        boolean[] ticking = new boolean[1];
        Machine machine = Machine.UNDELAYED.withReductionNanos(3000);
        List<RingRank> all = IntStream.range(0, ranks)
                .mapToObj(id -> new RingRank(id, interconnect))
                .toList();
        for (RingRank rank : all) {
            int id = rank.id();
            rank.start(
                    Instrumentation.timing(machine).withTracing(new Tracing(64, true)),
                    new RankClock(() -> ticking[0] ? now[id]++ : now[id], 0, rank.waitStrategy()));
            rank.recorder().beginIterations(0);
            now[id] = id == 5 ? 400 : 100;
            rank.begin(new double[] {1 << id}, 1);
        }
        // Rank 0 polls long after every stamp, and the others long before any.
        Arrays.fill(now, 500);
        now[0] = 1_000_000;
        for (int stage = 0; stage < 3; stage++) {
            all.forEach(rank -> rank.poll(Phase.SPMV));
        }
        ticking[0] = true;
        for (RingRank rank : all) {
            double[] sum = new double[1];
            rank.end(sum);
            int id = rank.id();
            double expected = Math.max(100 + 3000, 400 + 1000 * Integer.bitCount(id ^ 5));
            assertThat(sum[0]).isEqualTo(255);
            assertThat(reductionEnd(rank)).as("rank %d", id).isEqualTo(expected);
            assertThat((double) now[id]).isCloseTo(id == 0 ? 1_000_000 : expected, within(5.0));
        }
    }

    @Test
    void misuseIsRefused() {
        try (RankThreads threads = new RankThreads(1, 1, 1)) {
            assertThatThrownBy(() -> threads.run(Instrumentation.NONE, rank -> {
                        rank.begin(new double[1], 1);
                        rank.begin(new double[1], 1);
                        return rank;
                    }))
                    .hasMessageContaining("at most 1 reductions");
        }
    }

    private static double reductionEnd(Rank rank) {
        Trace spans = rank.recorder().trace();
        return IntStream.range(0, spans.size())
                .filter(span -> spans.kind(span) == Trace.FLIGHT)
                .mapToDouble(spans::end)
                .findFirst()
                .orElseThrow();
    }

    /** Keeps up to three reductions in flight, some of them longer than a ring's record. */
    private static List<Double> sumsUnderDelays(Rank rank, int seed) {
        SplittableRandom delays = new SplittableRandom(31L * seed + rank.id());
        List<Double> results = new ArrayList<>();
        double[] sums = new double[300];
        int rounds = 40;
        for (int round = 0; round < rounds + 2; round++) {
            if (delays.nextInt(4) == 0) {
                LockSupport.parkNanos(delays.nextInt(100_000));
            }
            if (round < rounds) {
                double[] values = contribution(rank.id(), round);
                rank.begin(values, values.length);
            }
            rank.poll(Phase.SPMV);
            if (round >= 2) {
                rank.end(sums);
                Arrays.stream(sums, 0, contribution(0, round - 2).length).forEach(results::add);
            }
        }
        return results;
    }

    private static double[] contribution(int rank, int round) {
        return Systems.vector(1000L * rank + round, round % 5 == 4 ? 300 : 1 + round % 5);
    }
}
