package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.common.IntList;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.Partition;

/**
 * Gives a rank's numbers to the global indices of a level as it meets them: its own from 0, and then those of others.
 */
final class LocalNumbering {
    private final Partition owners;
    private final int rank;
    private final int first;
    private final int own;
    private final Int2IntHashMap numbers = new Int2IntHashMap(-1);
    private final IntArrayList foreign = new IntArrayList();

    LocalNumbering(Partition owners, int rank) {
        this.owners = owners;
        this.rank = rank;
        first = owners.first(rank);
        own = owners.rows(rank);
    }

    /** {@return one in which the columns of some rows keep their numbers} */
    static LocalNumbering of(DistributedMatrix rows) {
        LocalNumbering numbering = new LocalNumbering(rows.partition(), rows.owner());
        IntStream.range(rows.ownColumns(), rows.localColumns())
                .map(rows.halo()::globalIndex)
                .forEach(numbering::numberOf);
        return numbering;
    }

    int numberOf(int globalIndex) {
        if (globalIndex >= first && globalIndex < first + own) {
            return globalIndex - first;
        }
        int number = numbers.get(globalIndex);
        if (number < 0) {
            number = size();
            numbers.put(globalIndex, number);
            foreign.addInt(globalIndex);
        }
        return number;
    }

    int size() {
        return own + foreign.size();
    }

    int globalIndex(int number) {
        return number < own ? first + number : foreign.getInt(number - own);
    }

    /**
     * {@return the matrix of rows with such numbers, with only the ghosts that they use} The rows are renumbered in
     * place.
     */
    DistributedMatrix finish(CompressedRows rows) {
        int[] columns = rows.column;
        int[] renumbered = new int[foreign.size()];
        IntList crossing = foreignEntries(columns, renumbered.length == 0 ? 0 : rows.entries());
        for (int k = 0; k < crossing.size(); k++) {
            renumbered[columns[crossing.get(k)] - own] = 1;
        }
        int[] ghosts = IntStream.range(0, renumbered.length)
                .filter(k -> renumbered[k] > 0)
                .map(foreign::getInt)
                .sorted()
                .toArray();
        Arrays.setAll(renumbered, k -> own + Arrays.binarySearch(ghosts, foreign.getInt(k)));
        for (int k = 0; k < crossing.size(); k++) {
            columns[crossing.get(k)] = renumbered[columns[crossing.get(k)] - own];
        }
        return DistributedMatrix.of(rows, new HaloPlan(owners, rank, ghosts));
    }

    private IntList foreignEntries(int[] columns, int entries) {
        IntList found = new IntList();
        for (int entry = 0, least = own; entry < entries; entry++) {
            if (columns[entry] >= least) {
                found.add(entry);
            }
        }
        return found;
    }
}
