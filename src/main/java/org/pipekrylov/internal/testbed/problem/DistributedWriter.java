package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.market.Compression;
import org.pipekrylov.internal.files.market.MarketText;
import org.pipekrylov.internal.files.market.MarketWriter;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;

/**
 * Writes vectors whose rows lie on several processes. Each has a core already, so they take the place of threads. In a
 * round each is sent the values of one piece of the file, and sends its bytes on to the leader, which alone writes.
 */
public final class DistributedWriter {
    /** The leader holds a whole round, and could not write as fast as more processes than these would format. */
    private static final int MOST_FORMATTERS = 64;

    /** Puts some content where a name says. */
    public interface Writing {
        void write(Path file, AtomicFile.Content content) throws IOException;
    }

    private final Processes processes;
    private final Partition owners;
    private final double[][] vectors;
    private final Compression compression;
    private final int pieceLength;
    private final long entries;

    DistributedWriter(InputMatrix input, double[][] vectors, Compression compression, int pieceLength) {
        processes = input.processes();
        owners = input.partition();
        this.vectors = vectors;
        this.compression = compression;
        this.pieceLength = pieceLength;
        entries = (long) owners.size() * vectors.length;
    }

    /**
     * Writes vectors as the columns of one whole file, given this process's rows of each. All processes call it
     * together, and if the leader fails, all throw.
     */
    public static void writeVectors(InputMatrix input, Path file, double[][] vectors, Writing onLeader)
            throws IOException {
        Compression compression = Compression.of(file);
        AtomicFile.Content content = input.processes().size() == 1
                ? new MarketWriter(MarketText.array(vectors), compression)
                : new DistributedWriter(input, vectors, compression, MarketWriter.PIECE)::writeTo;
        input.processes().together(() -> {
            if (input.processes().leads()) {
                onLeader.write(file, content);
            } else {
                content.writeTo(OutputStream.nullOutputStream());
            }
            return file;
        });
    }

    /** Only the leader's stream gets anything. */
    void writeTo(OutputStream out) throws IOException {
        int formatters = Math.min(processes.size(), MOST_FORMATTERS);
        // A file without entries still has a header.
        long end = Math.max(1, entries);
        for (long start = 0; start < end; start += (long) formatters * pieceLength) {
            Map<Integer, Message> values = new HashMap<>();
            for (int formatter = 0; formatter < formatters; formatter++) {
                double[] own = ownValues(start + (long) formatter * pieceLength);
                if (own.length > 0) {
                    values.put(formatter, Message.ofDoubles(own));
                }
            }
            SortedMap<Integer, Message> received = processes.exchange(values);
            long from = start + (long) processes.id() * pieceLength;
            Map<Integer, Message> piece =
                    processes.id() < formatters && from < end ? Map.of(0, pack(format(from, received))) : Map.of();
            for (Message bytes : processes.exchange(piece).values()) {
                out.write(unpack(bytes));
            }
        }
    }

    /** Returns the values that this process has of the piece that starts at an entry. */
    private double[] ownValues(long from) {
        int rows = vectors[0].length;
        long first = heldBefore(processes.id(), from);
        double[] values = new double[(int) (heldBefore(processes.id(), from + pieceLength) - first)];
        Arrays.setAll(values, k -> vectors[(int) ((first + k) / rows)][(int) ((first + k) % rows)]);
        return values;
    }

    /** Returns how many of the entries before one a process holds. */
    private long heldBefore(int process, long entry) {
        int size = Math.max(1, owners.size());
        long end = Math.min(entry, entries);
        int rows = owners.rows(process);
        return end / size * rows + Math.max(0, Math.min(rows, end % size - owners.first(process)));
    }

    private byte[] format(long from, Map<Integer, Message> received) {
        double[] values = new double[(int) Math.min(pieceLength, entries - from)];
        for (int filled = 0; filled < values.length; ) {
            int row = (int) ((from + filled) % owners.size());
            int holder = owners.owner(row);
            int length = Math.min(values.length - filled, owners.end(holder) - row);
            int used = (int) (heldBefore(holder, from + filled) - heldBefore(holder, from));
            System.arraycopy(Objects.requireNonNull(received.get(holder)).doubles(), used, values, filled, length);
            filled += length;
        }
        MarketText text = MarketText.array(owners.size(), vectors.length, entry -> values[(int) (entry - from)]);
        return new MarketWriter(text, compression).piece(from, from + values.length);
    }

    /** The last int is the number of bytes. */
    private static Message pack(byte[] bytes) {
        int[] ints = new int[bytes.length / Integer.BYTES + 2];
        ByteBuffer.wrap(Arrays.copyOf(bytes, Integer.BYTES * ints.length))
                .asIntBuffer()
                .get(ints);
        ints[ints.length - 1] = bytes.length;
        return Message.ofInts(ints);
    }

    private static byte[] unpack(Message message) {
        int[] ints = message.ints();
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * ints.length);
        bytes.asIntBuffer().put(ints);
        return Arrays.copyOf(bytes.array(), ints[ints.length - 1]);
    }
}
