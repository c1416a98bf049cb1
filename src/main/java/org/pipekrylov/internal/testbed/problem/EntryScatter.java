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
import org.jspecify.annotations.Nullable;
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

/**
 * Has the leader read a file and send its entries to each process in rotation, a batch at a time, since not even the
 * table's shape need be known before the end. From there they go to the processes that want their rows.
 */
final class EntryScatter implements EntrySink {
    /** How the leader reads. Without a sink it keeps the entries. */
    interface Reading {
        Triplets read(@Nullable EntrySink sink) throws IOException;
    }

    /** What the leader sends besides batches. The last message has the table's shape after it. */
    private static final int RESTART = -1;

    private static final int END = -2;

    private final Processes processes;
    private final Deque<Message> batches = new ArrayDeque<>();
    private int batchesSent;
    private int rows;
    private int columns;
    private boolean transposed;
    private int firstRow;
    private int firstColumn;

    private EntryScatter(Processes processes) {
        this.processes = processes;
    }

    static EntryScatter read(Processes processes, Reading reading) throws IOException {
        EntryScatter scatter = new EntryScatter(processes);
        if (processes.leads()) {
            Triplets read = reading.read(scatter);
            read.drain();
            scatter.tellAll(
                    END, read.rows(), read.columns(), read.transposed() ? 1 : 0, read.firstRow(), read.firstColumn());
        } else {
            boolean more;
            do {
                more = scatter.receive(Map.of());
            } while (more);
        }
        return scatter;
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
        receive(Map.of(batchesSent++ % processes.size(), new Message(indices, Arrays.copyOf(value, count))));
    }

    /** {@return the entries of this process's rows, in the file's order} */
    Triplets collect(Partition blocks, Path file) throws BadContentException {
        List<Message> own = new ArrayList<>();
        while (processes.any(!batches.isEmpty())) {
            RowMessages outgoing = new RowMessages(blocks);
            RowMessages.read(batches.isEmpty() ? List.of() : List.of(batches.remove()), (row, column, value) -> {
                if (row >= firstRow && (column < 0 || column >= firstColumn)) {
                    int i = row - firstRow;
                    int j = column - firstColumn;
                    outgoing.add(transposed ? j : i, transposed ? i : j, value);
                }
            });
            own.addAll(processes.exchange(outgoing.messages()).values());
        }
        refuseMirrorImages(own, file);
        int first = blocks.first(processes.id());
        long count = own.stream().mapToLong(message -> message.doubles().length).sum();
        SizeLimits.require("a process's part of " + file, blocks.rows(processes.id()), count);
        Triplets part = new Triplets(blocks.rows(processes.id()), columns, (int) count, (int) count, null);
        RowMessages.read(own, (i, j, entry) -> part.add(i - first, j < 0 ? ~j : j, entry));
        own.clear();
        return part;
    }

    /** A position of the lower triangle must not be both listed and implied. Most files have only one kind there. */
    private static void refuseMirrorImages(List<Message> messages, Path file) throws BadContentException {
        boolean[] seen = new boolean[2];
        RowMessages.read(messages, (i, j, value) -> seen[j < 0 ? 1 : 0] |= (j < 0 ? ~j : j) < i);
        if (!seen[0] || !seen[1]) {
            return;
        }
        PositionSet listed = new PositionSet();
        PositionSet implied = new PositionSet();
        List<String> faults = new ArrayList<>();
        RowMessages.read(messages, (i, j, value) -> {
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
        Message message = processes.exchange(outgoing).get(0);
        int[] header = message == null ? new int[1] : message.ints();
        if (header[0] == RESTART) {
            batches.clear();
            batchesSent = 0;
        } else if (header[0] == END) {
            rows = header[1];
            columns = header[2];
            transposed = header[3] != 0;
            firstRow = header[4];
            firstColumn = header[5];
        } else if (message != null) {
            batches.add(message);
        }
        return header[0] != END;
    }
}
