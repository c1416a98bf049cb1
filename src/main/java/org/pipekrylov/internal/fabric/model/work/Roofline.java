package org.pipekrylov.internal.fabric.model.work;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/**
 * A rank's speed behind its caches and memory, after the roofline model of Williams, Waterman and Patterson.
 *
 * <p>An iteration goes round its data, so caches of C bytes hold the share C / W of W bytes. Each share runs at the
 * rate of the core or of its place, whichever is slower. The share in memory also needs its part of each bandwidth that
 * the rank shares. That is a limit and no further cost, since one rank computes while another waits.
 */
public final class Roofline implements CoreSpeed {
    /** What a level has for a group of so many ranks. */
    public record Shared(@Nullable Cache cache, @Nullable Rates memory, int ranks) {}

    private final CoreSpeed core;
    private final Shared[] levels;
    /** The share of the rank's data in each level's cache. */
    private final double[] held;

    private final double inMemory;

    /** Takes the levels from the inside out, and the bytes that an iteration keeps in use on a rank. */
    public Roofline(CoreSpeed core, List<Shared> levels, double workingBytes) {
        this.core = core;
        this.levels = levels.toArray(Shared[]::new);
        held = new double[levels.size()];
        double left = 1;
        for (int index = 0; index < held.length; index++) {
            Shared level = levels.get(index);
            if (level.cache != null) {
                held[index] = Math.min(left, level.cache.bytesForEach(level.ranks) / Math.max(1, workingBytes));
                left -= held[index];
            }
        }
        inMemory = left;
    }

    @Override
    public double nanosPerByte(Phase phase, WorkKind kind, double operands) {
        // A value that rows share is fetched once.
        double fetched = Math.min(1, operands);
        double slowest = core.nanosPerByte(phase, kind, operands);
        double cached = 0;
        double alone = 0;
        double shared = 0;
        for (int index = 0; index < levels.length; index++) {
            Shared level = levels[index];
            if (level.cache != null) {
                Rates rates = level.cache.rates();
                slowest = rates == null ? slowest : Math.max(slowest, rates.nanosPerByte(kind, fetched, 1));
                cached += held[index] * slowest;
            }
            if (level.memory != null) {
                alone = Math.max(alone, level.memory.nanosPerByte(kind, fetched, 1));
                shared = Math.max(shared, level.memory.nanosPerByte(kind, fetched, level.ranks));
            }
        }
        return Math.max(cached + inMemory * Math.max(slowest, alone), inMemory * shared);
    }

    @Override
    public double callNanos(WorkKind kind) {
        return core.callNanos(kind);
    }
}
