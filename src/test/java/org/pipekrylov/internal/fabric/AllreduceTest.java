package org.pipekrylov.internal.fabric;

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
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.measure.Spans;

class AllreduceTest {
    private static final WorkCost NANOSECOND_A_BYTE = WorkCost.ofBandwidth(1e9);

    static IntStream rankCounts() {
        return IntStream.concat(IntStream.rangeClosed(1, 17), IntStream.of(64, 240));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 6, 7, 8, 9})
    void allRanksGetTheSameBitsWhateverTheDelays(int ranks) {
        List<List<List<Double>>> runs = new ArrayList<>();
        try (Team team = new Team(ranks, 300, 3)) {
            for (Progress progress : Progress.values()) {
                Network network = Network.of(Preset.IB_EDR).withProgress(progress);
                runs.add(team.run(Conditions.wall(network), rank -> sumsUnderDelays(rank, progress.ordinal())));
                runs.add(team.run(Conditions.virtual(network, NANOSECOND_A_BYTE), rank -> sumsUnderDelays(rank, 9)));
            }
        }
        List<Double> first = runs.get(0).get(0);
        assertThat(runs).allSatisfy(run -> assertThat(run).containsOnly(first));
        double expected = IntStream.range(0, ranks)
                .mapToDouble(rank -> contribution(rank, 0)[0])
                .sum();
        assertThat(first.get(0)).isCloseTo(expected, within(1e-14));
    }

    @ParameterizedTest
    @MethodSource("rankCounts")
    void takesTheHopsOfItsCriticalPathTimesTheLinkTime(int ranks) {
        int hops = longestChain(ranks);
        assertThat(Butterfly.criticalHops(ranks)).isEqualTo(hops);
        try (Team team = new Team(ranks, 1, 1)) {
            assertThat(pure(team, Network.of(Preset.IB_QDR))).isEqualTo(hops * 1300.0);
            for (Progress progress : Progress.values()) {
                Network plain = Network.of(Preset.EFA).withProgress(progress);
                assertThat(pure(team, plain)).isEqualTo(hops * 16_200.0);
                assertThat(pure(team, plain.withReductionNanos(7000))).isCloseTo(hops * 16_200.0 + 7000, within(1e-6));
            }
        }
    }

    @Test
    void stagesWithinANodeGoThroughSharedMemory() {
        try (Team team = new Team(16, 1, 1)) {
            assertThat(pure(team, Network.of(Preset.IB_QDR).withRanksPerNode(4)))
                    .isEqualTo(2 * 280.0 + 2 * 1300.0);
        }
    }

    @Test
    void aLongerMessagePaysForItsBytes() {
        try (Team team = new Team(2, 101, 1)) {
            Conditions conditions = Conditions.virtual(Network.of(Preset.IB_QDR), NANOSECOND_A_BYTE);
            assertThat(PureReduction.nanos(team, conditions, 101, 1)).isEqualTo(1300 + 800 / 4.0);
        }
    }

    /** Each rank's clock stands still unless the test moves it, and all ranks share the test's thread. */
    @Test
    void offloadStampsAStageWithWhenItWouldHaveLeftHoweverLateItIsHandled() {
        int ranks = 8;
        Fabric fabric = new Fabric(ranks, 1, 1);
        long[] now = new long[ranks];
        boolean[] ticking = new boolean[1];
        Network network = Network.NONE.withReductionNanos(3000);
        List<Rank> team =
                IntStream.range(0, ranks).mapToObj(id -> new Rank(id, fabric)).toList();
        for (Rank rank : team) {
            int id = rank.id();
            rank.start(
                    Conditions.wall(network).withSpans(64),
                    new WallClock(() -> ticking[0] ? now[id]++ : now[id], 0, rank.waiter()));
            rank.recorder().beginIterations(0);
            now[id] = id == 5 ? 400 : 100;
            rank.reduction().begin(new double[] {1 << id});
        }
        // Rank 0 polls long after every stamp, and the others long before any.
        Arrays.fill(now, 500);
        now[0] = 1_000_000;
        for (int stage = 0; stage < 3; stage++) {
            team.forEach(rank -> rank.poll(Phase.SPMV));
        }
        ticking[0] = true;
        for (Rank rank : team) {
            double[] sum = new double[1];
            rank.reduction().end(sum);
            int id = rank.id();
            double expected = Math.max(100 + 3000, 400 + 1000 * Integer.bitCount(id ^ 5));
            assertThat(sum[0]).isEqualTo(255);
            assertThat(flightEnd(rank)).as("rank %d", id).isEqualTo(expected);
            assertThat((double) now[id]).isCloseTo(id == 0 ? 1_000_000 : expected, within(5.0));
        }
    }

    @Test
    void misuseIsRefused() {
        try (Team team = new Team(1, 1, 1)) {
            assertThatThrownBy(() -> team.run(Conditions.BARE, rank -> {
                        rank.reduction().begin(new double[1]);
                        rank.reduction().begin(new double[1]);
                        return rank;
                    }))
                    .hasMessageContaining("at most 1 reductions");
        }
    }

    private static double flightEnd(Rank rank) {
        Spans spans = rank.recorder().spans();
        return IntStream.range(0, spans.size())
                .filter(span -> spans.kind(span) == Spans.FLIGHT)
                .mapToDouble(spans::end)
                .findFirst()
                .orElseThrow();
    }

    private static double pure(Team team, Network network) {
        return PureReduction.nanos(team, Conditions.virtual(network, NANOSECOND_A_BYTE), 1, 3);
    }

    /** Plays recursive doubling on paper, counting hops. */
    private static int longestChain(int ranks) {
        int core = Integer.highestOneBit(ranks);
        int extra = ranks - core;
        int[] hops = IntStream.range(0, core).map(i -> i < extra ? 1 : 0).toArray();
        for (int distance = 1; distance < core; distance *= 2) {
            int[] before = hops.clone();
            for (int i = 0; i < core; i++) {
                hops[i] = Math.max(before[i], before[i ^ distance] + 1);
            }
        }
        return IntStream.range(0, core)
                .map(i -> hops[i] + (i < extra ? 1 : 0))
                .max()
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
                rank.reduction().begin(contribution(rank.id(), round));
            }
            rank.poll(Phase.SPMV);
            if (round >= 2) {
                rank.reduction().end(sums);
                Arrays.stream(sums, 0, contribution(0, round - 2).length).forEach(results::add);
            }
        }
        return results;
    }

    private static double[] contribution(int rank, int round) {
        return Systems.vector(1000L * rank + round, round % 5 == 4 ? 300 : 1 + round % 5);
    }
}
