package org.pipekrylov.internal.testbed.experiment;

import java.util.List;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.problem.Problem;

/**
 * A problem and the solvers that compete on it.
 *
 * @param solvers which share their stopping and their partition. The others are compared with the first
 */
public record Workload(Problem problem, List<Settings> solvers) {
    List<Settings> solversOn(int ranks) {
        return solvers.stream().map(solver -> solver.withRankCount(ranks)).toList();
    }

    Decomposition decompose(int ranks) {
        return new Decomposition(problem.matrix(), ranks, solvers.get(0).ranks().partitioning());
    }
}
