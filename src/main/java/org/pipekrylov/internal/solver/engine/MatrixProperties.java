package org.pipekrylov.internal.solver.engine;

import java.util.List;
import java.util.function.Supplier;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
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

    /**
     * The {@link RowStatistics} of all ranks, reduced.
     *
     * @param symmetric whether the matrix is, if the method may care
     * @param imbalance the largest sum of a row, as a share of its largest entry
     */
    record Survey(
            boolean symmetric,
            boolean positiveDiagonal,
            boolean negativeDiagonal,
            boolean zeroDiagonal,
            boolean smallDiagonal,
            boolean weaklyCoupled,
            double imbalance,
            double largestEntry,
            double smallestEntry,
            double smallestRow) {
        /** All ranks call it together. */
        static Survey of(Rank rank, RowStatistics own, boolean symmetric) {
            double[] all = rank.maxima(
                    symmetric ? 0 : 1,
                    own.hasPositiveDiagonal() ? 1 : 0,
                    own.hasNegativeDiagonal() ? 1 : 0,
                    own.hasZeroDiagonal() ? 1 : 0,
                    own.hasSmallDiagonal() ? 1 : 0,
                    own.hasWeakCoupling() ? 1 : 0,
                    own.relativeRowSum(),
                    own.largestEntry(),
                    -own.smallestEntry(),
                    -own.smallestRow());
            return new Survey(
                    all[0] == 0,
                    all[1] > 0,
                    all[2] > 0,
                    all[3] > 0,
                    all[4] > 0,
                    all[5] > 0,
                    all[6],
                    all[7],
                    -all[8],
                    -all[9]);
        }
    }

    /** Refuses a matrix that is not what the settings need. All processes call it together. */
    static MatrixProperties of(InputMatrix input, Settings settings, List<RankSetup> ranks) {
        Processes processes = input.processes();
        MethodSettings method = settings.method();
        Survey all = ranks.get(0).survey();
        if ((method.has(Algorithm.Trait.SYMMETRIC) && !all.symmetric)
                || (method.has(Algorithm.Trait.DEFINITE) && all.positiveDiagonal && all.negativeDiagonal)) {
            processes.together(() -> {
                SystemChecks.checkMatrix(input, settings);
                return input;
            });
        }
        boolean stored = settings.ownOperator() == null;
        boolean declared = settings.constantNullSpace();
        if (declared && stored && all.imbalance > DECLARED) {
            processes.together(() -> {
                for (RankSetup rank : ranks) {
                    if (rank.statistics().relativeRowSum() == all.imbalance) {
                        throw new BadInputException("{--constant-null-space} needs rows that sum to zero, but row "
                                + Audience.row(rank.statistics().rowOfLargestSum()) + " does not");
                    }
                }
                return input;
            });
        }
        boolean empty = all.largestEntry == 0;
        int exponent = RowStatistics.exponent(all.largestEntry, all.smallestEntry);
        return new MatrixProperties(
                new Scale(exponent, all.symmetric && all.negativeDiagonal && !all.positiveDiagonal),
                empty ? 1 : all.smallestRow,
                stored && all.weaklyCoupled,
                stored && all.smallDiagonal,
                new StructureCheck(input, !stored || !all.zeroDiagonal),
                new LocalSystem.Properties(
                        empty ? 0 : Math.max(0, Math.getExponent(all.largestEntry) - exponent),
                        all.symmetric,
                        declared || (stored && all.imbalance <= ROUNDING),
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
