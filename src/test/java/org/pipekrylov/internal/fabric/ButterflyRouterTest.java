package org.pipekrylov.internal.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Exchanger;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.ring.RankThreads;

class ButterflyRouterTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6, 8, 13})
    void sumsAndMaximaHaveTheBitsOfTheThreads(int size) {
        List<double[][]> threads;
        try (RankThreads ranks = new RankThreads(size, 2, 1)) {
            threads = ranks.prepare(
                    rank -> new double[][] {rank.totals(values(rank.id())), rank.maxima(values(rank.id()))});
        }
        assertThat(threads.get(0)[0][0]).isEqualTo(size * (size - 1) / 2);
        assertThat(threads.get(0)[1])
                .startsWith(size - 1, -1, Math.sqrt(size + 1))
                .endsWith(Double.NaN);
        mostInts(size, router -> {
            double[] own = values(router.id());
            double[][] found = {router.reduce(own, Double::sum), router.reduce(own, Math::max)};
            assertThat(List.of(threads.get(router.id()), threads.get(0)))
                    .allMatch(expected -> Arrays.deepEquals(found, expected));
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6, 8, 13})
    void everyNumberReachesItsReceiver(int size) {
        mostInts(size, router -> {
            Map<Integer, Integer> outgoing = new HashMap<>();
            Map<Integer, Integer> expected = new HashMap<>();
            for (int other = 0; other < size; other++) {
                if ((2 * router.id() + other) % 3 != 0) {
                    outgoing.put(other, 100 * router.id() + other);
                }
                if ((2 * other + router.id()) % 3 != 0) {
                    expected.put(other, 100 * other + router.id());
                }
            }
            assertThat(router.deliver(outgoing)).isEqualTo(expected);
        });
    }

    @Test
    void whatAProcessHandlesOnAGridGrowsAsTheLogarithm() {
        assertThat(onGrid(32)).isLessThanOrEqualTo(onGrid(4) * 10 / 4);
    }

    private static int onGrid(int side) {
        int size = side * side;
        return mostInts(size, router -> {
            Map<Integer, Integer> outgoing = new HashMap<>();
            for (int step : new int[] {1, size - 1, side, size - side}) {
                outgoing.put((router.id() + step) % size, 1);
            }
            assertThat(router.deliver(outgoing)).isEqualTo(outgoing);
        });
    }

    private static double[] values(int id) {
        return new double[] {id, -1.0 - id, Math.sqrt(id + 2), Math.pow(-7.1, id), id == 0 ? Double.NaN : 1};
    }

    /** Runs a program on so many threads, and returns the most ints that one of them has sent. */
    private static int mostInts(int size, Consumer<ButterflyRouter> program) {
        Map<List<Integer>, Exchanger<Message>> pairs = new ConcurrentHashMap<>();
        AtomicInteger most = new AtomicInteger();
        try (Workers workers = Workers.of(size)) {
            workers.each(id -> {
                AtomicInteger sent = new AtomicInteger();
                program.accept(new ButterflyRouter(id, size, (partner, message) -> {
                    most.accumulateAndGet(sent.addAndGet(message.ints().length), Math::max);
                    List<Integer> pair = List.of(Math.min(id, partner), Math.max(id, partner));
                    try {
                        return pairs.computeIfAbsent(pair, key -> new Exchanger<>())
                                .exchange(message);
                    } catch (InterruptedException e) {
                        throw new AssertionError(e);
                    }
                }));
            });
        }
        return most.get();
    }
}
