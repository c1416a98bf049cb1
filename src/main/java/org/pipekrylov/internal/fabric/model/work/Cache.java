package org.pipekrylov.internal.fabric.model.work;

import org.jspecify.annotations.Nullable;

/**
 * A cache that the ranks of a group share evenly.
 *
 * @param efficiency the share of its bytes that a solver's data get
 * @param contention 1 if they really do share it, and 0 if each has one, as the cores of a virtual machine may
 * @param rates of each core on the data that it holds, or null if it keeps up with the core
 */
public record Cache(double bytes, double efficiency, double contention, @Nullable Rates rates) {
    public static Cache of(double bytes) {
        return new Cache(bytes, 1, 1, null);
    }

    public double bytesForEach(int ranks) {
        return bytes * efficiency / (1 + contention * (ranks - 1));
    }

    /** {@return this cache, where a solver's data get only a share of what they do here, and all its cores contend} */
    public Cache holding(double share) {
        return new Cache(bytes, share * efficiency, Math.max(1, contention), rates);
    }

    /** {@return this cache, where it takes so many times as long} */
    public Cache slowed(double factor) {
        return new Cache(bytes, efficiency, contention, rates == null ? null : rates.times(1 / factor));
    }
}
