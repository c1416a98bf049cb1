package org.pipekrylov.internal.solver.kernel;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.AllocatedBytes;

/**
 * A kernel's scalar and SIMD forms, which give the same bits. Until the JIT has compiled it, Vector API code allocates
 * for every operation and is many times slower than scalar code. So the scalar form runs while the {@link KernelWarmer}
 * tries the other on scratch data, until that allocates nothing. Any thread may use it.
 *
 * <p>The two are never timed against each other. On short arrays the winner depends on their addresses.
 */
public final class SwitchingKernel<T> {
    /** The least work that a thread adds to the count of all. */
    private static final long REPORT_BATCH = 1 << 17;

    private final AtomicLong scalarWork = new AtomicLong();
    private final T scalar;
    private final Supplier<T> simd;
    private final Consumer<T> trial;
    private volatile T fastest;
    private volatile boolean registered;
    private final AtomicBoolean asked = new AtomicBoolean();
    private volatile boolean abandoned;

    /** The SIMD form, for the warmer's thread. */
    private @Nullable T candidate;

    /** The trial runs a form once, on data of its own, and itself allocates nothing. */
    public SwitchingKernel(T scalar, Supplier<T> simd, Consumer<T> trial) {
        this.scalar = scalar;
        this.simd = simd;
        this.trial = trial;
        this.fastest = scalar;
    }

    /** Takes a SIMD form as it is, compiled or not. */
    SwitchingKernel(T scalar, T simd) {
        this(scalar, () -> simd, form -> {});
        fastest = simd;
        registered = true;
        asked.set(true);
    }

    T scalar() {
        return scalar;
    }

    /** One thread's way to the kernel. */
    public final class Caller {
        private long unreported;
        private long reported;

        /**
         * {@return the SIMD form if it is ready, and otherwise the scalar one}
         *
         * @param work about how many entries the call will read and write
         */
        public T fastest(long work) {
            if (!asked.get()) {
                count(work);
            }
            return fastest;
        }

        /** {@return whether the SIMD form was never compiled, so that the scalar one runs for good} */
        public boolean fellBack() {
            return abandoned;
        }

        private void count(long work) {
            if (!registered) {
                KernelWarmer.register(SwitchingKernel.this);
                registered = true;
            }
            unreported += work;
            // The batches grow, so that even a kernel that is never compiled soon leaves the shared count alone.
            if (unreported >= Math.max(REPORT_BATCH, reported / 4)) {
                scalarWork.addAndGet(unreported);
                reported += unreported;
                unreported = 0;
            }
            if (KernelWarmer.repays(scalarWork.get() + unreported)) {
                KernelWarmer.ask(SwitchingKernel.this);
            }
        }
    }

    public Caller caller() {
        return new Caller();
    }

    /** {@return whether one of so many trials of the SIMD form allocated nothing} It is then taken. */
    boolean tryOut(int trials) {
        if (!AllocatedBytes.exact()) {
            throw new UnsupportedOperationException("this JVM does not count all that a thread allocates");
        }
        if (candidate == null) {
            candidate = simd.get();
        }
        for (int left = trials; left > 0; left--) {
            long before = AllocatedBytes.now();
            trial.accept(candidate);
            if (AllocatedBytes.now() == before) {
                fastest = candidate;
                return true;
            }
        }
        return false;
    }

    long scalarWork() {
        return scalarWork.get();
    }

    void abandon() {
        abandoned = true;
    }

    boolean asked() {
        return asked.get();
    }

    /** {@return whether this was the first call} */
    boolean markAsked() {
        return !asked.get() && asked.compareAndSet(false, true);
    }
}
