package org.pipekrylov.internal.fabric.measure;

import java.util.stream.IntStream;

/**
 * How much of a run is traced.
 *
 * @param spans the room for each traced rank
 * @param allRanks whether all ranks are traced, or only the few that a timeline shows
 */
public record Tracing(int spans, boolean allRanks) {
    public static final Tracing OFF = new Tracing(0, false);
    private static final int SHOWN_RANKS = 4;

    /** {@return the first rank, the last, and some evenly between} */
    public static IntStream shown(int ranks) {
        int lanes = Math.min(ranks, SHOWN_RANKS);
        return IntStream.range(0, lanes).map(lane -> lanes == 1 ? 0 : lane * (ranks - 1) / (lanes - 1));
    }

    int spansOf(int rank, int ranks) {
        return spans > 0 && (allRanks || shown(ranks).anyMatch(each -> each == rank)) ? spans : 0;
    }
}
