package org.pipekrylov.internal.solver.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.host.MemoryCheck;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.SparseMatrix;

/** The least memory that a prepared solver takes. It errs low, so that what fits is never refused. */
final class MemoryEstimate {
    private static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

    private MemoryEstimate() {}

    /** Refuses a solver that cannot fit, given what this process's ranks have found in their rows. */
    static void check(Decomposition decomposition, Settings settings, RankGroup group, List<RankSetup> ranks) {
        SparseMatrix matrix = decomposition.owned();
        long rows = matrix.rows();
        long ghosts = 0;
        IntStream.Builder messages = IntStream.builder();
        for (RankSetup rank : ranks) {
            ghosts += rank.ghosts();
            for (int count : rank.haloMessages()) {
                messages.add(count);
            }
        }

        int vectors = settings.declarations().vectorCount() + CheckedSolve.OWN_VECTORS;
        Map<String, Long> parts = new LinkedHashMap<>();
        parts.put(
                "the matrix",
                (ranks.get(0).halos().size() + (decomposition.partition().reorders() ? 1 : 0))
                        * (Integer.BYTES * rows + (long) ENTRY_BYTES * matrix.entries()));
        // The whole right-hand side and solution have no ghosts.
        parts.put("vectors", Double.BYTES * (vectors * (rows + ghosts) + 2 * rows));
        parts.put(
                "the preconditioner",
                rows * settings.preconditioner().kind().memory().leastPerRow());
        parts.putAll(group.heapBytes(messages.build()));
        MemoryCheck.require("the solver", parts, ranks.size());
    }
}
