package org.pipekrylov.internal.solver.engine;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * What all ranks' rows together say of a matrix.
 *
 * @param properties as far as a solve needs to know it
 */
record MatrixProperties(Scale scale, LocalSystem.Properties properties) {
    /** A row sum below this share of the row's largest entry is what rounding leaves of zero. */
    private static final double ROUNDING = 1e-13;

    /** A user who says that it is zero may have written the entries with fewer digits. */
    private static final double DECLARED = 1e-5;

    /** Refuses a matrix that is not what the settings need. All processes call it together. */
    static MatrixProperties of(InputMatrix input, Settings settings, List<RankSetup> ranks) {
        Processes processes = input.processes();
        MethodSettings method = settings.method();
        List<RowStatistics> statistics =
                ranks.stream().map(RankSetup::statistics).toList();
        RowStatistics leastBalanced =
                Collections.max(statistics, Comparator.comparingDouble(RowStatistics::relativeRowSum));
        boolean symmetric = !processes.any(ranks.stream().anyMatch(rank -> !rank.symmetric()));
        boolean positive = processes.any(statistics.stream().anyMatch(RowStatistics::hasPositiveDiagonal));
        boolean negative = processes.any(statistics.stream().anyMatch(RowStatistics::hasNegativeDiagonal));
        if ((method.has(Algorithm.Trait.SYMMETRIC) && !symmetric)
                || (method.has(Algorithm.Trait.DEFINITE) && positive && negative)) {
            processes.together(() -> {
                SystemChecks.checkMatrix(input, settings);
                return input;
            });
        }
        boolean stored = settings.ownOperator() == null;
        boolean declared = settings.constantNullSpace();
        double imbalance = processes.max(leastBalanced.relativeRowSum());
        if (declared && stored && imbalance > DECLARED) {
            processes.together(() -> {
                if (leastBalanced.relativeRowSum() == imbalance) {
                    throw new BadInputException("{--constant-null-space} needs rows that sum to zero, but row "
                            + Audience.row(leastBalanced.rowOfLargestSum()) + " does not");
                }
                return input;
            });
        }
        return new MatrixProperties(
                new Scale(RowStatistics.exponent(processes, statistics), symmetric && negative && !positive),
                new LocalSystem.Properties(symmetric, declared || (stored && imbalance <= ROUNDING), declared));
    }
}
