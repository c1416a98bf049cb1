package org.pipekrylov;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/**
 * Reductions and solves on 2 to 9 ranks, with random delays, exceptions and interrupts. The full size is
 * {@code -Dsoak.reductions=10000000 -Dsoak.solves=1000}.
 */
@Timeout(value = 1, unit = TimeUnit.HOURS)
class SoakTest {
    private static final int REDUCTIONS = Integer.getInteger("soak.reductions", 40_000);
    private static final int SOLVES = Integer.getInteger("soak.solves", 60);
    private static final long SLACK_BYTES = 16 << 20;

    @Test
    void endsWithNoHangNoWrongSumAndNothingLeftOver() throws InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        for (Method method : Method.values()) {
            solve(random, method);
        }
        long before = memoryInUse();
        for (int done = 0; done < REDUCTIONS; ) {
            done += reduce(random, REDUCTIONS / 200);
        }
        for (int solve = 0; solve < SOLVES; solve++) {
            solve(random, Method.values()[solve % Method.values().length]);
        }
        assertThat(Systems.rankThreads()).isEmpty();
        assertThat(memoryInUse()).isLessThan(before + SLACK_BYTES);
    }

    /** Returns how many reductions all ranks completed. */
    private static int reduce(SplittableRandom random, int count) {
        int ranks = random.nextInt(2, 10);
        int failAt = random.nextInt(4) == 0 ? random.nextInt(count) : count;
        int failing = random.nextInt(ranks);
        boolean byInterrupt = random.nextBoolean();
        long seed = random.nextLong();
        Machine machine = Machine.UNDELAYED
                .withProgress(Progress.values()[random.nextInt(3)])
                .withNoise(new Noise(random.nextInt(2) * 300, 0, 0, seed));
        try (RankThreads threads = new RankThreads(ranks, 2, 1)) {
            threads.run(Instrumentation.timing(machine), rank -> {
                SplittableRandom delays = new SplittableRandom(seed + rank.id());
                double[] values = new double[2];
                for (int round = 0; round < count; round++) {
                    if (round == failAt && rank.id() == failing) {
                        fail(byInterrupt);
                    } else if (delays.nextInt(2000) == 0) {
                        LockSupport.parkNanos(delays.nextInt(200_000));
                    }
                    values[0] = (rank.id() + 1.0) * round;
                    values[1] = 1 << rank.id();
                    rank.begin(values, values.length);
                    rank.poll(Phase.SPMV);
                    rank.end(values);
                    if (values[0] != ranks * (ranks + 1) / 2.0 * round || values[1] != (1 << ranks) - 1) {
                        throw new AssertionError("wrong sums " + Arrays.toString(values) + " in round " + round);
                    }
                }
                return rank.id();
            });
            return count;
        } catch (ArithmeticException | CancellationException injected) {
            assertThat(failAt).isLessThan(count);
            return failAt;
        }
    }

    private static void fail(boolean byInterrupt) {
        if (!byInterrupt) {
            throw new ArithmeticException("injected");
        }
        Thread.currentThread().interrupt();
    }

    private static void solve(SplittableRandom random, Method method) {
        SparseMatrix a = Systems.random(random.nextLong(), random.nextInt(1, 200), true);
        double[] b = Systems.vector(random.nextLong(), a.rows());
        Settings settings = Systems.scalar(
                method, Preconditioner.values()[random.nextInt(Preconditioner.values().length)], random.nextInt(2, 10));
        Instrumentation instrumentation = Instrumentation.timing(Machine.UNDELAYED
                .withProgress(Progress.values()[random.nextInt(3)])
                .withNoise(new Noise(random.nextInt(20_000), 1e4, 20_000, random.nextLong())));
        int fault = random.nextInt(5);
        int faultAt = random.nextInt(1, 6);
        int faulty = random.nextInt(settings.rankCount());
        Thread caller = Thread.currentThread();
        SolveObserver observer = rank -> (iteration, recurred, share, replaced) -> {
            if (rank == faulty && iteration >= faultAt && fault == 0) {
                caller.interrupt();
            } else if (rank == faulty && iteration >= faultAt && fault <= 2) {
                fail(fault == 1);
            }
        };
        try (Engine engine = new Engine(a, settings)) {
            Recording run = engine.record(
                    b, null, StoppingSettings.solve(1e-10, 1000, Replacement.AUTO), instrumentation, observer);
            assertThat(run.result().status()).isIn(Status.CONVERGED, fault == 0 ? Status.CANCELLED : Status.CONVERGED);
            assertThat(Systems.relativeResidual(a, b, run.result().solution()))
                    .isLessThanOrEqualTo(run.result().status() == Status.CONVERGED ? 1e-10 : 1);
        } catch (ArithmeticException | CancellationException injected) {
            assertThat(fault).isBetween(1, 2);
        } finally {
            Thread.interrupted();
        }
    }

    /** Counts what is outside the heap too, which is freed some time after a collection. */
    private static long memoryInUse() throws InterruptedException {
        long least = Long.MAX_VALUE;
        for (int attempt = 0; attempt < 3; attempt++) {
            System.gc();
            Thread.sleep(50);
            long direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                    .mapToLong(BufferPoolMXBean::getMemoryUsed)
                    .sum();
            least = Math.min(
                    least,
                    direct
                            + ManagementFactory.getMemoryMXBean()
                                    .getHeapMemoryUsage()
                                    .getUsed());
        }
        return least;
    }
}
