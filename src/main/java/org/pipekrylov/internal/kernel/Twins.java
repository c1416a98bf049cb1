package org.pipekrylov.internal.kernel;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A kernel's scalar and SIMD forms, which give the same bits. Until the JIT has compiled it, Vector API code allocates
 * for every operation and is many times slower than scalar code. So the scalar form runs while the {@link Warmer} tries
 * the other on scratch data. Any thread may use it.
 */
public final class Twins<T> {
    /** Uncompiled SIMD code is far slower than this many times the scalar code, and compiled code is never. */
    private static final int SLOWER = 2;

    private static final int CALLS = 16;

    private final T scalar;
    private final Supplier<T> simd;
    private final Consumer<T> trial;
    private volatile T fastest;
    private volatile boolean asked;

    /** The trial runs a form once, on data of its own. */
    public Twins(T scalar, Supplier<T> simd, Consumer<T> trial) {
        this.scalar = scalar;
        this.simd = simd;
        this.trial = trial;
        this.fastest = scalar;
    }

    /** Takes a SIMD form as it is, compiled or not. */
    Twins(T scalar, T simd) {
        this(scalar, () -> simd, form -> {});
        fastest = simd;
        asked = true;
    }

    public T scalar() {
        return scalar;
    }

    /** {@return the SIMD form if it is ready, and otherwise the scalar one} The first call asks for it. */
    public T fastest() {
        if (!asked) {
            asked = true;
            Warmer.ask(this);
        }
        return fastest;
    }

    /** Tries the SIMD form until it has been compiled, and returns whether that happened. */
    boolean warm(long patienceNanos) {
        T candidate = simd.get();
        long scalarNanos = Long.MAX_VALUE;
        for (long start = System.nanoTime(); System.nanoTime() - start < patienceNanos; ) {
            long simdNanos = time(candidate);
            scalarNanos = Math.min(scalarNanos, Math.min(time(scalar), time(scalar)));
            if (simdNanos <= SLOWER * scalarNanos) {
                fastest = candidate;
                return true;
            }
        }
        return false;
    }

    private long time(T form) {
        long start = System.nanoTime();
        for (int call = 0; call < CALLS; call++) {
            trial.accept(form);
        }
        return System.nanoTime() - start;
    }
}
