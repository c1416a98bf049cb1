package org.pipekrylov.internal.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.fabric.ring.Team;
import org.pipekrylov.internal.host.Memory;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.solve.CheckedSolve;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** The least memory that a prepared solver takes. It errs low, so that what fits is never refused. */
final class Footprint {
    private static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

    private Footprint() {}

    /** Refuses a solver that cannot fit, given how its matrix, and perhaps the transpose, is shared out. */
    static void check(SparseMatrix matrix, Setup setup, List<Distribution> distributions) {
        MethodSpec spec = setup.spec();
        long rows = matrix.rows();
        long ghosts = 0;
        long[] links = {0};
        for (Distribution distribution : distributions) {
            ghosts = Math.max(ghosts, distribution.ghosts().total());
            distribution.ghosts().forEachRoute((owner, rank, firstGhost, count) -> links[0] += Team.haloBytes(count));
        }
        int vectors =
                spec.declarations(setup.preconditioner() != Preconditioner.NONE).vectorCount()
                        + CheckedSolve.OWN_VECTORS;
        Map<String, Long> parts = new LinkedHashMap<>();
        parts.put(
                "the matrix",
                distributions.size()
                        * (distributions.get(0).partition().reorders() ? 2 : 1)
                        * (Integer.BYTES * rows + (long) ENTRY_BYTES * matrix.entries()));
        // The whole right-hand side and solution have no ghosts.
        parts.put("vectors", Double.BYTES * (vectors * (rows + ghosts) + 2 * rows));
        parts.put(
                "the preconditioner",
                rows
                        * switch (setup.preconditioner()) {
                            case NONE -> 0;
                            case JACOBI -> Double.BYTES;
                            case ILU0 -> 2L * ENTRY_BYTES;
                        });
        parts.put("halo links", links[0]);
        parts.put("the ranks' reductions and records", Team.bytes(setup.ranks(), spec.capacity(), spec.depth()));
        Memory.require("the solver", parts, setup.ranks());
    }
}
