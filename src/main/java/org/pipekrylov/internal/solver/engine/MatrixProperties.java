package org.pipekrylov.internal.solver.engine;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.matrix.StructuralSingularity;
import org.pipekrylov.internal.solver.matrix.StructureCheck;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * What all ranks' rows together say of a matrix.
 *
 * @param smallestRow the size of the smallest row that is not empty, or 1 if all are
 * @param weaklyCoupled whether some row is little more than its diagonal entry
 * @param smallDiagonal whether some diagonal entry is small in its row
 * @param properties as far as a solve needs to know it
 */
record MatrixProperties(
        Scale scale,
        double smallestRow,
        boolean weaklyCoupled,
        boolean smallDiagonal,
        StructureCheck structure,
        LocalSystem.Properties properties) {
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
        double[] extremes = processes.maxima(
                leastBalanced.relativeRowSum(),
                statistics.stream()
                        .mapToDouble(RowStatistics::largestEntry)
                        .max()
                        .orElseThrow(),
                -statistics.stream()
                        .mapToDouble(RowStatistics::smallestRow)
                        .min()
                        .orElseThrow(),
                statistics.stream().anyMatch(RowStatistics::hasWeakCoupling) ? 1 : 0,
                statistics.stream().anyMatch(RowStatistics::hasZeroDiagonal) ? 1 : 0,
                statistics.stream().anyMatch(RowStatistics::hasSmallDiagonal) ? 1 : 0,
                -statistics.stream()
                        .mapToDouble(RowStatistics::smallestEntry)
                        .min()
                        .orElseThrow());
        double imbalance = extremes[0];
        double largestEntry = extremes[1];
        double smallestRow = -extremes[2];
        boolean weaklyCoupled = extremes[3] > 0;
        boolean fullDiagonal = extremes[4] == 0;
        boolean smallDiagonal = extremes[5] > 0;
        double smallestEntry = -extremes[6];
        boolean empty = largestEntry == 0;
        if (declared && stored && imbalance > DECLARED) {
            processes.together(() -> {
                if (leastBalanced.relativeRowSum() == imbalance) {
                    throw new BadInputException("{--constant-null-space} needs rows that sum to zero, but row "
                            + Audience.row(leastBalanced.rowOfLargestSum()) + " does not");
                }
                return input;
            });
        }
        int exponent = RowStatistics.exponent(largestEntry, smallestEntry);
        return new MatrixProperties(
                new Scale(exponent, symmetric && negative && !positive),
                empty ? 1 : smallestRow,
                stored && weaklyCoupled,
                stored && smallDiagonal,
                new StructureCheck(input, !stored || fullDiagonal),
                new LocalSystem.Properties(
                        empty ? 0 : Math.max(0, Math.getExponent(largestEntry) - exponent),
                        symmetric,
                        declared || (stored && imbalance <= ROUNDING),
                        declared));
    }

    /** Builds a preconditioner. If that is refused and the matrix is structurally singular, the error says so too. */
    <T> T explaining(Supplier<T> setUp) {
        try {
            return setUp.get();
        } catch (BadInputException refused) {
            StructuralSingularity singularity = structure.singularity(null).orElseThrow(() -> refused);
            throw new BadInputException(BadInputException.marked(refused) + ". " + singularity.cause());
        }
    }
}
