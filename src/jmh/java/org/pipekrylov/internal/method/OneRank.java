package org.pipekrylov.internal.method;

import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Team;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.operator.HaloPlan;
import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.RowBlock;
import org.pipekrylov.internal.preconditioner.Ilu0;
import org.pipekrylov.internal.preconditioner.LocalPreconditioner;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** The workspace of a lone rank. It waits for no one, so JMH's own thread can run its kernels. */
final class OneRank {
    private OneRank() {}

    static Workspace workspace(SparseMatrix matrix, Kernels kernels, boolean ilu) {
        Distribution distribution = Distribution.of(matrix, 1, Partitioning.ROWS);
        Layout layout = new Layout(matrix.rows(), 0);
        try (Team team = new Team(1, 1, 1)) {
            return team.run(Conditions.BARE, rank -> {
                        RowBlock block = new HaloPlan(distribution).block(rank, layout, kernels);
                        LocalPreconditioner preconditioner =
                                ilu ? new Ilu0(rank, block.rows(), 0, false) : LocalPreconditioner.NONE;
                        LocalSystem system = new LocalSystem(
                                distribution.partition(), 0, layout, 0, block, block, preconditioner, kernels);
                        return new Workspace(rank, system, Tuning.DEFAULT);
                    })
                    .get(0);
        }
    }
}
