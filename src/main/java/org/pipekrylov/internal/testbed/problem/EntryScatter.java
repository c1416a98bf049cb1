package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.PositionSet;
import org.pipekrylov.internal.files.text.Triplets;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.RowMessages;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Has the leader read a file and deal its entries out like cards, a batch to each process in turn, since not even the
 * table's shape need be known before the end. From there they go to the processes that want their rows.
 */
final class EntryScatter implements EntrySink {
    /** How the leader reads. */
    interface Reading {
        Triplets read(EntrySink outlet) throws IOException;
    }

    /** What the leader sends besides batches. The last message has the table's shape after it. */
    private static final int RESTART = -1;

    private static final int END = -2;

    private final Processes processes;
    private final Deque<Message> hand = new ArrayDeque<>();
    private int dealt;
    private int rows;
    private int columns;
    private boolean transposed;
    private boolean firstColumnOnly;

    private EntryScatter(Processes processes) {
        this.processes = processes;
    }

    static EntryScatter deal(Processes processes, Reading reading) throws IOException {
        EntryScatter dealer = new EntryScatter(processes);
        if (processes.leads()) {
            Triplets read = reading.read(dealer);
            dealer.tellAll(END, read.rows(), read.columns(), read.transposed() ? 1 : 0, read.firstColumnOnly() ? 1 : 0);
        } else {
            boolean more;
            do {
                more = dealer.receive(Map.of());
            } while (more);
        }
        return dealer;
    }

    int rows() {
        return rows;
    }

    int columns() {
        return columns;
    }

    @Override
    public int holders() {
        return processes.size();
    }

    @Override
    public void restart() {
        tellAll(RESTART);
    }

    @Override
    public void take(int[] row, int[] column, double[] value, int count) {
        int[] indices = new int[2 * count];
        Arrays.setAll(indices, k -> (k % 2 == 0 ? row : column)[k / 2]);
        receive(Map.of(dealt++ % processes.size(), new Message(indices, Arrays.copyOf(value, count))));
    }

    /** {@return this process's rows, with repeats summed in the file's order, as a process alone would} */
    SparseMatrix collect(Partition blocks, Path file) throws BadContentException {
        List<Message> own = new ArrayList<>();
        while (processes.any(!hand.isEmpty())) {
            RowMessages mail = new RowMessages(blocks);
            RowMessages.read(hand.isEmpty() ? List.of() : List.of(hand.remove()), (row, column, value) -> {
                if (transposed) {
                    mail.add(/* row= */ column, /* column= */ row, value);
                } else if (!firstColumnOnly || column == 0) {
                    mail.add(row, column, value);
                }
            });
            own.addAll(processes.exchange(mail.parcels()).values());
        }
        refuseMirrorImages(own, file);
        int first = blocks.first(processes.id());
        long count = own.stream().mapToLong(parcel -> parcel.doubles().length).sum();
        SizeLimits.require("a process's part of " + file, blocks.rows(processes.id()), count);
        int[] row = new int[(int) count];
        int[] column = new int[row.length];
        double[] value = new double[row.length];
        int[] next = {0};
        RowMessages.read(own, (i, j, entry) -> {
            row[next[0]] = i - first;
            column[next[0]] = j < 0 ? ~j : j;
            value[next[0]++] = entry;
        });
        own.clear();
        try {
            return SparseMatrix.fromTriplets(blocks.rows(processes.id()), columns, row, column, value);
        } catch (IllegalArgumentException overflow) {
            throw new BadContentException(
                    file.toString(),
                    "entries at the same position, in rows " + (first + 1) + " to " + blocks.end(processes.id())
                            + ", sum to more than a double holds");
        }
    }

    /** A position of the lower triangle must not be both listed and implied. Most files have only one kind there. */
    private static void refuseMirrorImages(List<Message> parcels, Path file) throws BadContentException {
        boolean[] seen = new boolean[2];
        RowMessages.read(parcels, (i, j, value) -> seen[j < 0 ? 1 : 0] |= (j < 0 ? ~j : j) < i);
        if (!seen[0] || !seen[1]) {
            return;
        }
        PositionSet listed = new PositionSet();
        PositionSet implied = new PositionSet();
        List<String> faults = new ArrayList<>();
        RowMessages.read(parcels, (i, j, value) -> {
            int column = j < 0 ? ~j : j;
            if (column < i && faults.isEmpty()) {
                (j < 0 ? implied : listed).add(i, column);
                if ((j < 0 ? listed : implied).contains(i, column)) {
                    faults.add(j < 0 ? FileErrors.mirrored(column, i) : FileErrors.mirrored(i, column));
                }
            }
        });
        if (!faults.isEmpty()) {
            throw new BadContentException(file.toString(), faults.get(0));
        }
    }

    private void tellAll(int... message) {
        receive(IntStream.range(0, processes.size())
                .boxed()
                .collect(Collectors.toMap(id -> id, id -> Message.ofInts(message))));
    }

    /** Takes part in one round, and returns whether more follow. */
    private boolean receive(Map<Integer, Message> outgoing) {
        Message parcel = processes.exchange(outgoing).get(0);
        int[] message = parcel == null ? new int[1] : parcel.ints();
        if (message[0] == RESTART) {
            hand.clear();
            dealt = 0;
        } else if (message[0] == END) {
            rows = message[1];
            columns = message[2];
            transposed = message[3] != 0;
            firstColumnOnly = message[4] != 0;
        } else if (parcel != null) {
            hand.add(parcel);
        }
        return message[0] != END;
    }
}
