package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * The rows of a matrix that one process holds: consecutive ones, in the matrix's own order and with all their columns.
 * A process that is alone holds them all.
 *
 * @param partition which rows each process holds
 * @param totalEntries of the whole matrix
 */
public record InputMatrix(Processes processes, SparseMatrix stored, Partition partition, long totalEntries) {
    public static InputMatrix whole(SparseMatrix matrix) {
        return of(SingleProcess.INSTANCE, matrix);
    }

    /** Joins each process's rows, which follow those of the process before it. */
    public static InputMatrix of(Processes processes, SparseMatrix rows) {
        List<Message> shapes = processes.gather(Message.ofInts(rows.rows(), rows.columns(), rows.entries()));
        int[] starts = new int[shapes.size() + 1];
        long entries = 0;
        for (int id = 0; id < shapes.size(); id++) {
            int[] shape = shapes.get(id).ints();
            if (shape[1] != shapes.get(0).ints()[1]) {
                throw new IllegalArgumentException("every process's rows need all the columns, but process 0 has "
                        + shapes.get(0).ints()[1] + " and process " + id + " has " + shape[1]);
            } else if (shape[0] > Integer.MAX_VALUE - starts[id]) {
                throw new IllegalArgumentException(
                        "the processes have more than " + Integer.MAX_VALUE + " rows together");
            }
            starts[id + 1] = starts[id] + shape[0];
            entries += shape[2];
        }
        return new InputMatrix(processes, rows, Partition.consecutive(starts), entries);
    }

    /** {@return the rows of the whole matrix} */
    public int size() {
        return partition.size();
    }

    /** {@return the number, in the whole matrix, of the first row held} */
    public int first() {
        return partition.first(processes.id());
    }

    public boolean owns(int row) {
        return row >= first() && row < first() + stored.rows();
    }

    /** {@return the same matrix, with the blocks that {@link Partition#balanced} gives as many ranks} */
    public InputMatrix balanced() {
        long before = (long) Arrays.stream(processes.gather(stored.entries()), 0, processes.id())
                .sum();
        int first = first();
        Partition even = Partition.balanced(
                processes, partition, row -> before + stored.rowStart(row - first), partition.ranks());
        if (IntStream.range(0, partition.ranks()).allMatch(id -> even.first(id) == partition.first(id))) {
            return this;
        }
        int[] places = IntStream.range(first, first + stored.rows()).toArray();
        return of(processes, new RowMigration(this, even, places).matrix(stored));
    }
}
