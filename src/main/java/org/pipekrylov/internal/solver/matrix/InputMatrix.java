package org.pipekrylov.internal.solver.matrix;

import java.util.Collection;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.common.assembly.StoredRows;
import org.pipekrylov.internal.fabric.Communicator;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Consecutive rows of the user's matrix, read where they are stored: a copy would be the largest thing in a solver. The
 * columns of a row ascend, and a stored zero has no ghost unless the halo was planned for that.
 */
public final class InputMatrix extends DistributedMatrix {
    private final Processes processes;
    private final long totalEntries;
    private final SparseMatrix stored;
    private final int[] start;
    private final int[] column;
    private final double[] unscaled;

    /** The row of the stored matrix at which these start. */
    private final int offset;

    private final double scale;
    private @Nullable HaloPlan halo;
    private Discretisation discretisation = Discretisation.UNKNOWN;
    private @Nullable Nodes nodes;

    private InputMatrix(
            Processes processes,
            long totalEntries,
            SparseMatrix stored,
            int offset,
            Partition partition,
            int owner,
            double scale,
            @Nullable HaloPlan halo) {
        super(partition, owner);
        this.processes = processes;
        this.totalEntries = totalEntries;
        this.stored = stored;
        StoredRows arrays = StoredRows.of(stored);
        start = arrays.start;
        column = arrays.column;
        unscaled = arrays.value;
        this.offset = offset;
        this.scale = scale;
        this.halo = halo;
    }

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
        return new InputMatrix(processes, entries, rows, 0, Partition.consecutive(starts), processes.id(), 1, null);
    }

    /** {@return one owner's rows of the same matrix, or of its transpose, which start at a row of some stored ones} */
    public InputMatrix block(SparseMatrix rows, int firstRow, Partition partition, int owner) {
        return new InputMatrix(processes, totalEntries, rows, firstRow, partition, owner, 1, null);
    }

    /** {@return these rows with new values, on the same pattern} */
    public InputMatrix withValues(SparseMatrix rows) {
        InputMatrix next = block(rows, offset, partition(), owner());
        next.discretisation = discretisation;
        next.nodes = nodes;
        return next;
    }

    /**
     * {@return these rows, with what a user has said of them} It refuses what does not fit. All processes call it
     * together.
     */
    public InputMatrix described(Discretisation given) {
        InputMatrix next = block(stored, offset, partition(), owner());
        next.discretisation = given;
        if (given.coordinates().length > 0) {
            int length = given.coordinates()[0].length;
            next.nodes = Nodes.counting(this, given.blockSize(), processes.total(length), "the coordinates");
            checkLength("the coordinates have", length, next.nodes.shares().rows(owner()), " nodes");
        } else if (given.blockSize() > 0) {
            next.nodes = Nodes.of(this, given.blockSize());
        }
        if (given.nearNullSpace().length > 0) {
            checkLength("the near-null space has", given.nearNullSpace()[0].length, rows(), " rows");
        }
        return next;
    }

    public Discretisation discretisation() {
        return discretisation;
    }

    /** {@return those of a process's rows, in the user's order} All processes call it together. */
    public Nodes nodes() {
        if (nodes == null) {
            nodes = Nodes.of(this, 0);
        }
        return nodes;
    }

    /** {@return these rows times a factor, with a halo that has at least the ghosts that they need} */
    public InputMatrix scaled(double factor, HaloPlan covering) {
        return new InputMatrix(processes, totalEntries, stored, offset, partition(), owner(), factor, covering);
    }

    /** {@return those that hold the matrix between them} */
    public Processes processes() {
        return processes;
    }

    /** {@return whether this process holds every row} */
    public boolean isWhole() {
        return processes.size() == 1;
    }

    /** {@return a new team for passes over these rows} Several processes have taken the CPUs, so each works alone. */
    public Workers workers() {
        return isWhole() ? Workers.forEntries(totalEntries) : Workers.CALLER;
    }

    /** {@return how many the whole matrix stores} */
    public long totalEntries() {
        return totalEntries;
    }

    /** {@return all the rows of this process, unscaled} */
    public SparseMatrix stored() {
        return stored;
    }

    /** {@return the entry in a row and at a global index} */
    double get(int row, int column) {
        return stored.get(offset + row, column) * scale;
    }

    @Override
    public int rows() {
        return ownColumns();
    }

    @Override
    public int rowStart(int row) {
        return start[offset + row];
    }

    @Override
    public int column(int entry) {
        return column[entry];
    }

    @Override
    public double value(int entry) {
        return unscaled[entry] * scale;
    }

    /** {@return each entry's {@link #column}, for a loop that must not change them} */
    public int[] columns() {
        return column;
    }

    /** {@return likewise each entry's {@link #value}, before it is multiplied by the {@link #scale}} */
    public double[] unscaled() {
        return unscaled;
    }

    public double scale() {
        return scale;
    }

    @Override
    public HaloPlan halo() {
        if (halo == null) {
            halo = HaloPlan.ofNonzeros(this);
        }
        return halo;
    }

    @Override
    public CompressedRows localRows() {
        return nonzeros(halo());
    }

    /** {@return a copy of the nonzero entries in the owner's own columns, with local indices} */
    public CompressedRows diagonalBlock() {
        return nonzeros(null);
    }

    /** {@return how far from the diagonal the farthest entry in the owner's own columns lies} */
    public int bandwidth() {
        int widest = 0;
        for (int row = 0; row < rows(); row++) {
            int low = rowStart(row);
            int high = rowStart(row + 1) - 1;
            while (low <= high && !owns(column(low))) {
                low++;
            }
            while (low <= high && !owns(column(high))) {
                high--;
            }
            int own = first() + row;
            widest = low > high ? widest : Math.max(widest, Math.max(own - column(low), column(high) - own));
        }
        return widest;
    }

    public double[] diagonal() {
        double[] diagonal = new double[rows()];
        for (int row = 0; row < diagonal.length; row++) {
            diagonal[row] = diagonal(row);
        }
        return diagonal;
    }

    /** {@return the entries in the owner's own columns, stored zeros included} */
    public SparseMatrix storedDiagonalBlock() {
        IntArrayList kept = new IntArrayList();
        int[] starts = new int[rows() + 1];
        for (int row = 0; row < rows(); row++) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                if (owns(column(entry))) {
                    kept.addInt(entry);
                }
            }
            starts[row + 1] = kept.size();
        }
        return SparseMatrix.fromCsr(
                rows(),
                rows(),
                starts,
                kept.intStream().map(entry -> column(entry) - first()).toArray(),
                kept.intStream().mapToDouble(this::value).toArray());
    }

    /** {@return this rank's rows of the transpose} All ranks call it together. */
    public InputMatrix transposed(Communicator owners) {
        RowMessages entries = new RowMessages(partition());
        int first = first();
        int count = rows();
        int kept = 0;
        for (int row = 0; row < count; row++) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                int column = column(entry);
                if (owns(column)) {
                    kept++;
                } else {
                    entries.add(/* row= */ column, /* column= */ first + row, value(entry));
                }
            }
        }
        Collection<Message> received = owners.exchange(entries.messages()).values();
        int size = kept
                + received.stream()
                        .mapToInt(message -> message.doubles().length)
                        .sum();
        int[] rows = new int[size];
        int[] columns = new int[size];
        double[] values = new double[size];
        int[] next = {0};
        RowMessages.Reader keep = (row, column, value) -> {
            if (owns(row)) {
                rows[next[0]] = row - first;
                columns[next[0]] = column;
                values[next[0]++] = value;
            }
        };
        for (int row = 0; row < count; row++) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                keep.entry(column(entry), first + row, value(entry));
            }
        }
        RowMessages.read(received, keep);
        return block(SparseMatrix.fromTriplets(count, size(), rows, columns, values), 0, partition(), owner());
    }

    public double diagonal(int row) {
        for (int entry = rowStart(row), last = rowStart(row + 1); entry < last; entry++) {
            if (column(entry) == first() + row) {
                return value(entry);
            }
        }
        return 0;
    }

    private CompressedRows nonzeros(@Nullable HaloPlan ghosts) {
        CompressedRows copy = new CompressedRows(rows(), entries());
        for (int row = 0; row < rows(); row++) {
            copyRow(row, ghosts, copy);
        }
        return copy;
    }

    private void copyRow(int row, @Nullable HaloPlan ghosts, CompressedRows copy) {
        int first = first();
        int own = ownColumns();
        int[] columns = column;
        double[] values = unscaled;
        double factor = scale;
        int[] toColumns = copy.column;
        double[] toValues = copy.value;
        int next = copy.entries();
        for (int entry = rowStart(row), last = rowStart(row + 1); entry < last; entry++) {
            int local = columns[entry] - first;
            double value = values[entry] * factor;
            if (value != 0 && local >= 0 && local < own) {
                toColumns[next] = local;
                toValues[next++] = value;
            } else if (value != 0 && ghosts != null) {
                toColumns[next] = own + ghosts.ghostIndex(first + local);
                toValues[next++] = value;
            }
        }
        copy.endRowAt(next);
    }

    private void checkLength(String subject, int length, int expected, String unit) {
        processes.together(() -> {
            if (length != expected) {
                throw new IllegalArgumentException(subject + " length " + length
                        + (isWhole() ? ", but the matrix has " : " on process " + owner() + ", which holds ") + expected
                        + unit);
            }
            return length;
        });
    }
}
