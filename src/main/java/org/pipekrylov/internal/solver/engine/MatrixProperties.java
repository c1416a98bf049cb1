package org.pipekrylov.internal.solver.engine;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.MethodSettings;
import org.pipekrylov.internal.solver.partition.InputMatrix;
import org.pipekrylov.internal.solver.spmv.HaloPlan;
import org.pipekrylov.internal.solver.spmv.Scale;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * What all ranks' rows together say of a matrix.
 *
 * @param nature as far as a solve needs to know it
 */
record MatrixProperties(Scale scale, LocalSystem.Nature nature) {
    /** A row sum below this share of the row's largest entry is what rounding leaves of zero. */
    private static final double ROUNDING = 1e-13;

    /** A user who says that it is zero may have written the entries with fewer digits. */
    private static final double DECLARED = 1e-5;

    /** Refuses a matrix that is not what the setup needs. All processes call it together. */
    static MatrixProperties of(InputMatrix share, Settings setup, List<RankSetup> ranks) {
        Processes processes = share.processes();
        MethodSettings spec = setup.spec();
        List<HaloPlan> plans = ranks.stream().map(rank -> rank.plans().get(0)).toList();
        HaloPlan leastBalanced = Collections.max(plans, Comparator.comparingDouble(HaloPlan::imbalance));
        boolean symmetric = !processes.any(ranks.stream().anyMatch(rank -> !rank.symmetric()));
        boolean positive = processes.any(plans.stream().anyMatch(plan -> plan.hasOnDiagonal(true)));
        boolean negative = processes.any(plans.stream().anyMatch(plan -> plan.hasOnDiagonal(false)));
        if ((spec.has(Algorithm.Trait.SYMMETRIC) && !symmetric)
                || (spec.has(Algorithm.Trait.DEFINITE) && positive && negative)) {
            processes.together(() -> {
                SystemChecks.checkMatrix(share, setup);
                return share;
            });
        }
        boolean stored = setup.additions().operator() == null;
        boolean declared = setup.additions().constantNullSpace();
        double imbalance = processes.max(leastBalanced.imbalance());
        if (declared && stored && imbalance > DECLARED) {
            processes.together(() -> {
                if (leastBalanced.imbalance() == imbalance) {
                    throw new InputException("{--constant-null-space} needs rows that sum to zero, but row "
                            + Audience.row(leastBalanced.leastBalanced()) + " does not");
                }
                return share;
            });
        }
        return new MatrixProperties(
                new Scale(HaloPlan.exponent(processes, plans), symmetric && negative && !positive),
                new LocalSystem.Nature(symmetric, declared || (stored && imbalance <= ROUNDING), declared));
    }
}
