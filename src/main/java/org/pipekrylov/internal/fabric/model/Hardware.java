package org.pipekrylov.internal.fabric.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;

/**
 * What a machine file says. docs/machine-file.md has the meaning of each part.
 *
 * @param levels from the inside out, as far as they are stated
 * @param ranksPerNode or 0 for one on each core
 * @param curves a rank's rates by the size of its data, in the place of the core's
 * @param reductions whole ones, by ascending rank count. If there are any, they take the place of the levels' stages
 * @param movesOn whether a reduction does, while the ranks compute
 * @param measuredRanks on how many it was measured, or 0 if it was written down
 * @param uncertainty by what share those measurements may be off
 */
public record Hardware(
        String description,
        List<Level> levels,
        int ranksPerNode,
        @Nullable CoreRates core,
        @Nullable MeasuredWork curves,
        List<Reduction> reductions,
        boolean movesOn,
        int measuredRanks,
        double uncertainty) {

    /** The values in a reduction as it is measured. */
    public static final int WIDTH = 4;

    /**
     * The reductions of so many ranks.
     *
     * @param nonBlockingNanos of one that is awaited at once
     * @param busyNanos what one adds to a long product during which it is in flight
     */
    public record Reduction(int ranks, double blockingNanos, double nonBlockingNanos, double busyNanos) {
        public double nanos(boolean blocking) {
            return blocking ? blockingNanos : Math.max(nonBlockingNanos, busyNanos);
        }

        /**
         * {@return for how long each stage keeps a rank from computing} Without progress, all but the first do so
         * wholly.
         */
        public double busyStageNanos(boolean movesOn) {
            double forwarding = movesOn ? 0 : nanos(false) * (1 - 1.0 / Butterfly.criticalHops(ranks));
            return Math.max(0, busyNanos - forwarding);
        }
    }

    /** {@return whether it was measured, and not written down} */
    public boolean measured() {
        return measuredRanks > 0;
    }

    public Hierarchy hierarchy() {
        return Hierarchy.of(levels, ranksPerNode);
    }

    /** {@return whether it says anything of how cores are joined} If not, it is a kind of core, for any network. */
    public boolean joinsCores() {
        return ranksPerNode > 0
                || levels.stream()
                        .anyMatch(level -> level.link() != null || (level.cores() > 1 && level.cores() != Level.ALL));
    }
}
