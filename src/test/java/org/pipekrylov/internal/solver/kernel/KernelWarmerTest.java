package org.pipekrylov.internal.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.matrix.Fixtures;

/** Plain code stands for the kernels here, so that it is known when each stops allocating. */
class KernelWarmerTest {
    private static final Runnable SCALAR = () -> {};

    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicReference<double[]> garbage = new AtomicReference<>();

    private Runnable allocatingFor(int firstCalls) {
        return () -> {
            if (calls.incrementAndGet() <= firstCalls) {
                garbage.set(new double[8]);
            }
        };
    }

    private static SwitchingKernel<Runnable>.Caller used(Runnable simd) {
        SwitchingKernel<Runnable>.Caller kernel = new SwitchingKernel<>(SCALAR, () -> simd, Runnable::run).caller();
        kernel.fastest(1);
        return kernel;
    }

    @Test
    @Tag("long")
    void aFormThatAllocatesNothingIsTakenHoweverSlowItsTrialIs() {
        Runnable slow = () -> LockSupport.parkNanos(1_000_000);
        SwitchingKernel<Runnable>.Caller kernel = used(slow);
        KernelWarmer.await();
        assertThat(kernel.fastest(1)).isSameAs(slow);
        assertThat(kernel.fellBack()).isFalse();
    }

    @Test
    void aFormIsNotTakenWhileItAllocates() {
        Runnable late = allocatingFor(2500);
        SwitchingKernel<Runnable>.Caller kernel = used(late);
        KernelWarmer.await();
        assertThat(kernel.fastest(1)).isSameAs(late);
        assertThat(calls).hasValueGreaterThan(2500);
    }

    @Test
    void aFormIsTriedOnlyOnceTheScalarOneHasDoneMuchWork() throws InterruptedException {
        CountDownLatch tried = new CountDownLatch(1);
        SwitchingKernel<Runnable> kernel = new SwitchingKernel<>(SCALAR, () -> tried::countDown, Runnable::run);
        SwitchingKernel<Runnable>.Caller caller = kernel.caller();
        assertThat(caller.fastest(1_000_000)).isSameAs(SCALAR);
        assertThat(kernel.asked()).isFalse();
        caller.fastest(1L << 50);
        assertThat(kernel.asked()).isTrue();
        tried.await();
    }

    /** Prints whether middling work repays the JIT while ranks have all the cores: at first, and in each solve. */
    public static void main(String[] boundToBeLong) {
        Cores.claim(Cores.available());
        long middling = 100_000_000L * Cores.available();
        StringBuilder answers = new StringBuilder().append(KernelWarmer.repays(middling));
        for (String solve : boundToBeLong) {
            if (solve.equals("set-up")) {
                KernelWarmer.setUpBegins();
            } else {
                KernelWarmer.solveBegins(Boolean.parseBoolean(solve));
            }
            answers.append(' ').append(KernelWarmer.repays(middling));
        }
        System.out.println(answers);
    }

    @ParameterizedTest
    @CsvSource({
        "false false false false, false false true true false",
        "true, false true",
        "set-up false set-up, false false false true"
    })
    void ranksOnAllCoresMakeWayForTheJitInALongSolveOrWhereTenSuchSolvesRepayIt(String solves, String answers)
            throws Exception {
        Process process =
                Fixtures.java((getClass().getName() + " " + solves).split(" ")).start();
        assertThat(Fixtures.output(process, 0).strip()).isEqualTo(answers);
    }

    @Test
    void aFormThatAlwaysAllocatesIsAbandonedAfterFewCallsAndNoOtherWithIt() {
        SwitchingKernel<Runnable>.Caller never = used(allocatingFor(Integer.MAX_VALUE));
        Runnable other = () -> {};
        SwitchingKernel<Runnable>.Caller next = used(other);
        KernelWarmer.await();
        assertThat(never.fellBack()).isTrue();
        assertThat(never.fastest(1)).isSameAs(SCALAR);
        assertThat(calls).hasValueLessThan(20_000);
        assertThat(next.fastest(1)).isSameAs(other);
    }

    @Test
    void aFormThatCannotRunIsAbandoned() {
        SwitchingKernel<Runnable>.Caller kernel = used(() -> {
            throw new NoClassDefFoundError("absent");
        });
        KernelWarmer.await();
        assertThat(kernel.fellBack()).isTrue();
        assertThat(kernel.fastest(1)).isSameAs(SCALAR);
    }
}
