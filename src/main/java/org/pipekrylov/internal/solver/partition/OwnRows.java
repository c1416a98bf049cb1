package org.pipekrylov.internal.solver.partition;

import java.util.Collection;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * All that a rank is given of a matrix: some consecutive rows of a stored one, whose columns are places.
 *
 * @param offset the rank's first row in the stored matrix
 */
public record OwnRows(SparseMatrix matrix, int offset, Partition partition, int rank) {
    /** {@return the place of the first row} */
    public int first() {
        return partition.first(rank);
    }

    public int rows() {
        return partition.rows(rank);
    }

    /** {@return a row's first entry} */
    public int rowStart(int row) {
        return matrix.rowStart(offset + row);
    }

    /** {@return the entries in the rank's own columns} */
    public SparseMatrix diagonalBlock() {
        int first = first();
        int count = rows();
        IntArrayList kept = new IntArrayList();
        int[] rowStart = new int[count + 1];
        for (int row = 0; row < count; row++) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                if (matrix.column(entry) >= first && matrix.column(entry) < first + count) {
                    kept.addInt(entry);
                }
            }
            rowStart[row + 1] = kept.size();
        }
        return SparseMatrix.fromCsr(
                count,
                count,
                rowStart,
                kept.intStream().map(entry -> matrix.column(entry) - first).toArray(),
                kept.intStream().mapToDouble(matrix::value).toArray());
    }

    public int entries() {
        return rowStart(rows()) - rowStart(0);
    }

    /** {@return this rank's rows of the transpose} All ranks call it together. */
    public OwnRows transposed(Rank messenger) {
        RowMessages mail = new RowMessages(partition);
        int first = first();
        int count = rows();
        int kept = 0;
        for (int row = 0; row < count; row++) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                int column = matrix.column(entry);
                if (column >= first && column < first + count) {
                    kept++;
                } else {
                    mail.add(/* row= */ column, /* column= */ first + row, matrix.value(entry));
                }
            }
        }
        Collection<Message> received = messenger.exchange(mail.parcels()).values();
        int size = kept
                + received.stream().mapToInt(parcel -> parcel.doubles().length).sum();
        int[] rows = new int[size];
        int[] columns = new int[size];
        double[] values = new double[size];
        int[] next = {0};
        RowMessages.Reader keep = (row, column, value) -> {
            if (row >= first && row < first + count) {
                rows[next[0]] = row - first;
                columns[next[0]] = column;
                values[next[0]++] = value;
            }
        };
        for (int row = 0; row < count; row++) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                keep.entry(matrix.column(entry), first + row, matrix.value(entry));
            }
        }
        RowMessages.read(received, keep);
        return new OwnRows(
                SparseMatrix.fromTriplets(count, partition.size(), rows, columns, values), 0, partition, rank);
    }
}
