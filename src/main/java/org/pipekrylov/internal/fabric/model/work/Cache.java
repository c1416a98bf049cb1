package org.pipekrylov.internal.fabric.model.work;

import org.jspecify.annotations.Nullable;

/**
 * A cache that the ranks of a group share evenly.
 *
 * @param efficiency the share of its bytes that a solver's data get
 * @param rates of each core on the data that it holds, or null if it keeps up with the core
 */
public record Cache(double bytes, double efficiency, @Nullable Rates rates) {
    /** {@return this cache, where a solver's data get only a share of what they do here} */
    public Cache holding(double share) {
        return new Cache(bytes, share * efficiency, rates);
    }
}
