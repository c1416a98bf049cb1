package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Looks for a {@link StructuralSingularity} once something has failed, and keeps what it finds. It runs on the calling
 * thread, so a solve that converges must not need it. All processes use it together.
 */
public final class StructureCheck {
    /** The leader's heap that each entry takes while the pattern is gathered, with room to spare for the solver. */
    private static final double GATHERED_BYTES = 8.0 * Integer.BYTES;

    private final InputMatrix input;
    private final Processes processes;
    private final boolean fullDiagonal;

    /** This process's, counted from its first, or null before the check. */
    private int @Nullable [] emptyRows;

    private @Nullable StructuralSingularity found;

    /** Takes this process's rows, and whether no process has a zero on the diagonal, which is then a matching. */
    public StructureCheck(InputMatrix input, boolean fullDiagonal) {
        this.input = input;
        this.processes = input.processes();
        this.fullDiagonal = fullDiagonal;
    }

    /** {@return what there is to say of the matrix, with this process's rows of b if there is one} */
    public Optional<StructuralSingularity> singularity(double @Nullable [] b) {
        if (fullDiagonal) {
            return Optional.empty();
        }
        int[] empty = emptyRows != null ? emptyRows : check();
        int loaded = first(Arrays.stream(empty).filter(row -> b != null && b[row] != 0));
        return Optional.ofNullable(loaded < input.size() ? StructuralSingularity.ofLoadedEmptyRow(loaded) : found);
    }

    private int[] check() {
        Message own = ownPattern();
        int[] empty = IntStream.range(0, input.stored().rows())
                .filter(row -> own.ints()[1 + row] == 0)
                .toArray();
        long allEmpty = processes.total(empty.length);
        int[] crowded = crowdedRows(own);
        if (crowded.length > 0) {
            found = StructuralSingularity.ofCrowdedRows(Arrays.copyOfRange(crowded, 1, crowded.length), crowded[0]);
        } else if (allEmpty > 0) {
            found = StructuralSingularity.ofEmptyRow(first(Arrays.stream(empty)), allEmpty - 1);
        }
        emptyRows = empty;
        return empty;
    }

    /** Returns a spare column and then those rows, or nothing if none are found or the leader has no room to look. */
    private int[] crowdedRows(Message own) {
        double room = Math.min(processes.min((double) Runtime.getRuntime().maxMemory()), GATHERED_BYTES * 0x1p30);
        if (!input.isWhole() && GATHERED_BYTES * (double) input.totalEntries() > room) {
            return new int[0];
        }
        Collection<Message> parts = processes.exchange(Map.of(0, own)).values();
        return processes
                .broadcast(() -> {
                    MaximumMatching matching = new MaximumMatching(joined(parts));
                    int[] rows = matching.crowdedRows();
                    return Message.ofInts(
                            rows.length == 0
                                    ? rows
                                    : IntStream.concat(IntStream.of(matching.spareColumn()), Arrays.stream(rows))
                                            .toArray());
                })
                .ints();
    }

    /** Returns the count of rows, the count of nonzero entries in each, and then those entries' columns. */
    private Message ownPattern() {
        SparseMatrix rows = input.stored();
        int[] pattern = new int[1 + rows.rows() + rows.entries()];
        pattern[0] = rows.rows();
        for (int row = 0, next = 1 + rows.rows(); row < rows.rows(); row++) {
            for (int entry = rows.rowStart(row); entry < rows.rowStart(row + 1); entry++) {
                if (rows.value(entry) != 0) {
                    pattern[1 + row]++;
                    pattern[next++] = rows.column(entry);
                }
            }
        }
        return Message.ofInts(pattern);
    }

    private CompressedRows joined(Collection<Message> parts) {
        CompressedRows whole = new CompressedRows(input.size(), 0);
        whole.column = new int[(int) input.totalEntries()];
        for (Message part : parts) {
            int[] pattern = part.ints();
            int before = whole.entries();
            for (int row = 0; row < pattern[0]; row++) {
                whole.endRowAt(whole.entries() + pattern[1 + row]);
            }
            System.arraycopy(pattern, 1 + pattern[0], whole.column, before, whole.entries() - before);
        }
        return whole;
    }

    /** Returns the first of all processes' rows, or the matrix's size if there is none. */
    private int first(IntStream ownRows) {
        return (int) processes.min(
                ownRows.map(row -> input.first() + row).findFirst().orElse(input.size()));
    }
}
