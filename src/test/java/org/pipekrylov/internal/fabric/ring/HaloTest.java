package org.pipekrylov.internal.fabric.ring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;

class HaloTest {
    /** Rank 0 only sends and rank 1 only receives, so the sender runs ahead until the ring is full. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 30, 31, 1000, 50_000})
    void carriesAOneWayHaloOfAnySizeInOrder(int size) {
        int rounds = size > 1000 ? 20 : 500;
        try (RankThreads threads = new RankThreads(2, 1, 1)) {
            List<Integer> wrong = threads.run(Instrumentation.NONE, rank -> {
                Halo halo = oneWay(rank, size);
                double[] vector = new double[size];
                int mismatches = 0;
                for (int round = 0; round < rounds; round++) {
                    double base = (double) round * size;
                    Arrays.setAll(vector, i -> rank.id() == 0 ? base + i : -1);
                    halo.begin(vector);
                    halo.end(vector);
                    mismatches += (int) IntStream.range(0, size)
                            .filter(i -> vector[i] != base + i)
                            .count();
                }
                return mismatches;
            });
            assertThat(wrong).containsExactly(0, 0);
        }
    }

    /** A barrier, or a wait for anyone but a neighbour, would hang here. */
    @Test
    void neighboursExchangeWithoutTheOtherRanks() {
        CompletableFuture<Double> received = new CompletableFuture<>();
        try (RankThreads threads = new RankThreads(3, 1, 1)) {
            List<Double> seen = threads.run(Instrumentation.NONE, rank -> {
                if (rank.id() == 2) {
                    return received.join();
                }
                double[] vector = {42 - rank.id()};
                Halo halo = oneWay(rank, 1);
                halo.begin(vector);
                halo.end(vector);
                if (rank.id() == 1) {
                    received.complete(vector[0]);
                }
                return vector[0];
            });
            assertThat(seen).containsOnly(42.0);
        }
    }

    private static Halo oneWay(Rank rank, int size) {
        return rank.id() == 0
                ? rank.halo(List.of(new Halo.Send(1, IntStream.range(0, size).toArray())), List.of())
                : rank.halo(List.of(), List.of(new Halo.Receive(0, 0, size)));
    }
}
