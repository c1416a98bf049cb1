package org.pipekrylov.internal.fabric.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.value.Progress;

class RankThreadsTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 5, 70})
    void aRankThatThrowsLeavesNoThreadBehind(int ranks) {
        RankThreads threads = new RankThreads(ranks, 1, 1);
        assertThatThrownBy(() -> threads.run(Instrumentation.NONE, rank -> {
                    rank.sum(new double[1], new double[1], 1);
                    if (rank.id() == 1) {
                        throw new ArithmeticException("rank 1 gives up");
                    }
                    rank.sum(new double[1], new double[1], 1);
                    return rank;
                }))
                .isInstanceOf(ArithmeticException.class)
                .hasMessage("rank 1 gives up");
        assertThat(Systems.rankThreads()).isEmpty();
        assertThatThrownBy(() -> threads.run(Instrumentation.NONE, Rank::id)).hasMessageContaining("closed");
    }

    @Test
    void anInterruptedRankReleasesTheOthersFromALongDeadline() {
        RankThreads threads = new RankThreads(3, 1, 1);
        assertThatThrownBy(
                        () -> threads.run(Instrumentation.timing(Machine.UNDELAYED.withReductionNanos(1e15)), rank -> {
                            if (rank.id() == 0) {
                                Thread.currentThread().interrupt();
                            }
                            rank.sum(new double[1], new double[1], 1);
                            return rank;
                        }))
                .isInstanceOf(CancellationException.class);
        assertThat(Systems.rankThreads()).isEmpty();
    }

    @Test
    void ranksThatTakeTurnsMayWaitForEachOtherInTheirOwnCode() {
        int ranks = 8 * Cores.available();
        Phaser all = new Phaser(ranks);
        try (RankThreads threads = new RankThreads(ranks, 1, 1)) {
            assertThat(threads.run(Instrumentation.NONE, rank -> {
                        all.arriveAndAwaitAdvance();
                        return rank.totals(1)[0];
                    }))
                    .containsOnly((double) ranks);
        }
    }

    @ParameterizedTest
    @EnumSource(Progress.class)
    void allRanksLearnOfACancellationInTheSameReduction(Progress progress) {
        try (RankThreads threads = new RankThreads(5, 1, 1)) {
            Machine endless = Machine.UNDELAYED.withReductionNanos(1e15).withProgress(progress);
            List<Integer> reductions = threads.run(
                    Instrumentation.timing(endless),
                    rank -> {
                        int count = 0;
                        for (; !rank.stopAgreed(); count++) {
                            rank.sum(new double[1], new double[1], 1);
                        }
                        return count;
                    },
                    threads::cancel);
            assertThat(reductions).containsOnly(reductions.get(0));
            assertThat(threads.run(Instrumentation.NONE, rank -> {
                        rank.sum(new double[1], new double[1], 1);
                        return rank.stopAgreed();
                    }))
                    .containsOnly(false);
        }
    }

    @Test
    void eachRankGetsACpuOfItsOwnUnlessThereAreTooManyOrPinningIsOff() {
        List<Integer> all = Cores.topology().cpus();
        assumeTrue(all.size() == Cores.available(), "threads cannot be pinned here, or there is a quota");
        // A lone rank is pinned only when it is timed.
        Instrumentation instrumentation =
                all.size() > 1 ? Instrumentation.NONE : Instrumentation.timing(Machine.UNDELAYED);
        try (RankThreads threads = new RankThreads(all.size(), 1, 1)) {
            assertThat(threads.run(instrumentation, rank -> allowedCpus()))
                    .isEqualTo(all.stream().map(String::valueOf).toList());
            assertThat(threads.placement().bindings()).hasSameSizeAs(all);
        }
        try (RankThreads threads = new RankThreads(all.size() + 1, 1, 1)) {
            assertThat(threads.run(Instrumentation.NONE, rank -> allowedCpus())).containsOnly(allowedCpus());
            assertThat(threads.placement().pinned()).isFalse();
            assertThat(threads.hadCoreEach()).isFalse();
        }
        try (RankThreads threads = new RankThreads(all.size(), 1, 1, Placement.NONE)) {
            assertThat(threads.run(Instrumentation.NONE, rank -> allowedCpus())).containsOnly(allowedCpus());
            assertThat(threads.placement().pinned()).isFalse();
            assertThat(threads.hadCoreEach()).isTrue();
        }
    }

    @Test
    void inASetUpRanksSleepAndOnOneDomainAreNotPinned() {
        List<String> all = Cores.topology().cpus().stream().map(String::valueOf).toList();
        assumeTrue(
                all.size() > 1
                        && all.size() == Cores.available()
                        && Cores.topology().domains().size() <= 1,
                "there is one core, a quota, or more than one NUMA node");
        try (RankThreads threads = new RankThreads(all.size(), 1, 1)) {
            AtomicReference<Thread> first = new AtomicReference<>();
            assertThat(threads.prepare(rank -> {
                        if (rank.id() == 0) {
                            first.set(Thread.currentThread());
                        }
                        // The others come to the reduction only once the first has gone to sleep in it.
                        while (rank.id() > 0
                                && (first.get() == null
                                        || !(LockSupport.getBlocker(first.get()) instanceof WaitStrategy))) {
                            Thread.yield();
                        }
                        return rank.total(1) + " on " + allowedCpus();
                    }))
                    .containsOnly(all.size() + " on " + allowedCpus());
            assertThat(threads.run(Instrumentation.NONE, rank -> allowedCpus())).isEqualTo(all);
        }
    }

    private static String allowedCpus() {
        try {
            return Files.readString(Path.of("/proc/thread-self/status"))
                    .split("Cpus_allowed_list:")[1]
                    .lines()
                    .findFirst()
                    .orElseThrow()
                    .strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void linksGrowAsPLogP() {
        Interconnect interconnect = new Interconnect(1024, 5, 1);
        assertThat(IntStream.range(0, 1024)
                        .map(rank -> ButterflySchedule.of(rank, interconnect).size()))
                .containsOnly(2 * 10);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 4097})
    void aRankCountPastTheLimitIsRefused(int ranks) {
        assertThatThrownBy(() -> new RankThreads(ranks, 1, 1)).hasMessageContaining("from 1 to 4096, not " + ranks);
    }
}
