package org.pipekrylov.internal.solver.engine;

import java.util.List;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.value.Partitioning;

/**
 * What preparing a solver gave.
 *
 * @param haloEntries the ghosts of all ranks together
 * @param mostNeighbours from how many others a rank needs entries, at most
 * @param stencilBytes that a product touches on all ranks together, in rows that form diagonals
 * @param irregularBytes likewise in the other rows
 * @param choice the method and the preconditioner that are in use by now
 * @param nanos the real time that it took to share out the rows, start the ranks and factor
 */
public record SetupStatistics(
        Partitioning partition,
        long haloEntries,
        int mostNeighbours,
        double stencilBytes,
        double irregularBytes,
        Choice choice,
        Host host,
        double nanos) {
    /** All processes call it together, once their ranks have built their blocks. */
    static SetupStatistics of(Decomposition decomposed, List<RankSetup> ranks, Choice first, double nanos) {
        Processes processes = decomposed.input().processes();
        long haloEntries = 0;
        int mostNeighbours = 0;
        double regular = 0;
        double irregular = 0;
        for (RankSetup rank : ranks) {
            for (int count : rank.messages()) {
                haloEntries += count;
            }
            mostNeighbours = Math.max(mostNeighbours, rank.messages().length);
            regular += rank.productBytes(true);
            irregular += rank.productBytes(false);
        }
        double[] totals = processes.totals((double) haloEntries, Math.floor(regular), Math.floor(irregular));
        return new SetupStatistics(
                decomposed.partition().kind(),
                (long) totals[0],
                (int) processes.max(mostNeighbours),
                totals[1],
                totals[2],
                first,
                processes.host(),
                nanos);
    }

    SetupStatistics with(Choice latest) {
        return new SetupStatistics(
                partition, haloEntries, mostNeighbours, stencilBytes, irregularBytes, latest, host, nanos);
    }
}
