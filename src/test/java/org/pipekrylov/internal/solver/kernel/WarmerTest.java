package org.pipekrylov.internal.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Plain code stands for the kernels here, so that it is known when each stops allocating. */
class WarmerTest {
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

    private static Twins<Runnable> asked(Runnable simd) {
        Twins<Runnable> twins = new Twins<>(SCALAR, () -> simd, Runnable::run);
        twins.fastest();
        return twins;
    }

    @Test
    void aFormThatAllocatesNothingIsTakenHoweverSlowItsTrialIs() {
        Runnable slow = () -> LockSupport.parkNanos(1_000_000);
        Twins<Runnable> twins = asked(slow);
        Warmer.await();
        assertThat(twins.fastest()).isSameAs(slow);
        assertThat(twins.abandoned()).isFalse();
    }

    @Test
    void aFormIsNotTakenWhileItAllocates() {
        Runnable late = allocatingFor(2500);
        Twins<Runnable> twins = asked(late);
        Warmer.await();
        assertThat(twins.fastest()).isSameAs(late);
        assertThat(calls).hasValueGreaterThan(2500);
    }

    @Test
    void aFormThatAlwaysAllocatesIsAbandonedAfterFewCallsAndNoOtherWithIt() {
        Twins<Runnable> never = asked(allocatingFor(Integer.MAX_VALUE));
        Runnable other = () -> {};
        Twins<Runnable> next = asked(other);
        Warmer.await();
        assertThat(never.abandoned()).isTrue();
        assertThat(never.fastest()).isSameAs(SCALAR);
        assertThat(calls).hasValueLessThan(20_000);
        assertThat(next.fastest()).isSameAs(other);
    }

    @Test
    void aFormThatCannotRunIsAbandoned() {
        Twins<Runnable> twins = asked(() -> {
            throw new NoClassDefFoundError("absent");
        });
        Warmer.await();
        assertThat(twins.abandoned()).isTrue();
        assertThat(twins.fastest()).isSameAs(SCALAR);
    }
}
