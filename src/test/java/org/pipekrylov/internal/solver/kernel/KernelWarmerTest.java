package org.pipekrylov.internal.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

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

    private static SwitchingKernel<Runnable> asked(Runnable simd) {
        SwitchingKernel<Runnable> kernel = new SwitchingKernel<>(SCALAR, () -> simd, Runnable::run);
        kernel.fastest();
        return kernel;
    }

    @Test
    void aFormThatAllocatesNothingIsTakenHoweverSlowItsTrialIs() {
        Runnable slow = () -> LockSupport.parkNanos(1_000_000);
        SwitchingKernel<Runnable> kernel = asked(slow);
        KernelWarmer.await();
        assertThat(kernel.fastest()).isSameAs(slow);
        assertThat(kernel.abandoned()).isFalse();
    }

    @Test
    void aFormIsNotTakenWhileItAllocates() {
        Runnable late = allocatingFor(2500);
        SwitchingKernel<Runnable> kernel = asked(late);
        KernelWarmer.await();
        assertThat(kernel.fastest()).isSameAs(late);
        assertThat(calls).hasValueGreaterThan(2500);
    }

    @Test
    void aFormThatAlwaysAllocatesIsAbandonedAfterFewCallsAndNoOtherWithIt() {
        SwitchingKernel<Runnable> never = asked(allocatingFor(Integer.MAX_VALUE));
        Runnable other = () -> {};
        SwitchingKernel<Runnable> next = asked(other);
        KernelWarmer.await();
        assertThat(never.abandoned()).isTrue();
        assertThat(never.fastest()).isSameAs(SCALAR);
        assertThat(calls).hasValueLessThan(20_000);
        assertThat(next.fastest()).isSameAs(other);
    }

    @Test
    void aFormThatCannotRunIsAbandoned() {
        SwitchingKernel<Runnable> kernel = asked(() -> {
            throw new NoClassDefFoundError("absent");
        });
        KernelWarmer.await();
        assertThat(kernel.abandoned()).isTrue();
        assertThat(kernel.fastest()).isSameAs(SCALAR);
    }
}
