package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.IntList;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;

/**
 * Chooses a format for each slice of a block from its entries alone, or finds that its rows form {@link BlockRows}. It
 * sorts them into those that need no ghost (the interior) and those that do (the boundary).
 */
final class FormatSelector {
    /**
     * A diagonal of eight costs a SIMD kernel about as much as this many entries cost in {@link SlicedEllpack}. The
     * formats add in different orders, so the choice is the same for all kernels.
     */
    private static final double DIAGONAL_COST = 3;

    private final InputMatrix block;
    private final SourceRows source;
    private final Kernels kernels;
    private final SharedValues shared = new SharedValues();
    private final Group interior = new Group();
    private final Group boundary = new Group();

    /** For each offset, shifted to be an index, whether it is among the current slice's diagonals. */
    private final boolean[] seen;

    private final int offsetShift;
    private int[] offsets = new int[64];
    private double[] values = new double[64 * SLICE];

    /** The diagonals of the last slice, whose offsets are still there, or 0 if it had none. */
    private int lastWidth;

    /** What {@link #findOffsets} has found in a slice. */
    private record Slice(int width, int entries, boolean needsGhost) {}

    FormatSelector(InputMatrix block, VectorLayout layout, Kernels kernels) {
        source = SourceRows.of(block, layout);
        this.block = block;
        this.kernels = kernels;
        offsetShift = block.rows();
        seen = ArrayPool.booleans(offsetShift + layout.length());

        BlockRowsBuilder groups = new BlockRowsBuilder(source, layout.firstGhost() + layout.ghosts());
        if (groups.beats(costOfSlices())) {
            while (groups.next()) {
                Group group = groups.reaches(layout.firstGhost()) ? boundary : interior;
                groups.moveTo(group.blockRows, group.irregularRows);
            }
        } else {
            slice();
        }
    }

    private void slice() {
        for (int first = 0; first < block.rows(); first += SLICE) {
            int end = Math.min(block.rows(), first + SLICE);
            if (likeTheLast(first, end)) {
                interior.diagonal.add(VectorLayout.FIRST + first, offsets, values, lastWidth, progress(end));
            } else {
                sort(first, end);
            }
        }
    }

    private double progress(int row) {
        return (double) (block.rowStart(row) - block.rowStart(0)) / block.entries();
    }

    RowFormat[] interior() {
        return interior.pieces();
    }

    RowFormat[] boundary() {
        return boundary.pieces();
    }

    /** Gathers a slice's values in one pass, if it has exactly the last one's diagonals and needs no ghost. */
    private boolean likeTheLast(int first, int end) {
        if (lastWidth == 0
                || lastWidth >= Long.SIZE
                || first + offsets[0] < 0
                || end + offsets[lastWidth - 1] > block.rows()) {
            return false;
        }
        int[] known = offsets;
        double[] gathered = values;
        int width = lastWidth;
        long used = 0;
        int entries = 0;
        InputMatrix rows = block;
        int[] columns = source.column;
        double[] given = source.value;
        double scale = source.scale;
        ArrayPool.clear(gathered, SLICE * width);
        for (int row = first; row < end; row++) {
            int diagonal = 0;
            int own = rows.first() + row;
            for (int entry = rows.rowStart(row), last = rows.rowStart(row + 1); entry < last; entry++) {
                double value = given[entry] * scale;
                if (value == 0) {
                    continue;
                }
                int offset = columns[entry] - own;
                while (diagonal < width - 1 && known[diagonal] < offset) {
                    diagonal++;
                }
                if (known[diagonal] != offset) {
                    return false;
                }
                gathered[SLICE * diagonal + row - first] = value;
                used |= 1L << diagonal;
                entries++;
            }
        }
        return Long.bitCount(used) == width && width * DIAGONAL_COST <= entries;
    }

    /** Returns what an entry costs in slices, judging by a sample, where it costs 1 in {@link SlicedEllpack}. */
    private double costOfSlices() {
        double cost = 0;
        double entries = 0;
        for (int sample = 0; sample < BlockRowsBuilder.SAMPLES; sample++) {
            int first = (int) ((long) block.rows() * sample / BlockRowsBuilder.SAMPLES);
            Slice slice = findOffsets(first, Math.min(block.rows(), first + SLICE));
            forgetOffsets(slice.width);
            cost += Math.min(slice.width * DIAGONAL_COST, slice.entries);
            entries += slice.entries;
        }
        return cost / Math.max(1, entries);
    }

    private void sort(int first, int end) {
        lastWidth = 0;
        Slice slice = findOffsets(first, end);
        Group group = slice.needsGhost ? boundary : interior;
        if (slice.width * DIAGONAL_COST <= slice.entries) {
            gatherValues(first, end, slice.width);
            lastWidth = slice.width;
            group.diagonal.add(VectorLayout.FIRST + first, offsets, values, slice.width, progress(end));
        } else {
            for (int row = first; row < end; row++) {
                group.irregularRows.add(row);
            }
        }
        forgetOffsets(slice.width);
    }

    private Slice findOffsets(int first, int end) {
        int width = 0;
        int entries = 0;
        boolean needsGhost = false;
        SourceRows rows = source;
        int[] columns = rows.column;
        double[] given = rows.value;
        double scale = rows.scale;
        for (int row = first; row < end; row++) {
            for (int entry = rows.start(row), last = rows.start(row + 1); entry < last; entry++) {
                if (given[entry] * scale == 0) {
                    continue;
                }
                entries++;
                int position = rows.position(columns[entry]);
                needsGhost |= position >= VectorLayout.FIRST + rows.rows;
                int offset = position - VectorLayout.FIRST - row;
                if (!seen[offset + offsetShift]) {
                    if (width == offsets.length) {
                        offsets = Arrays.copyOf(offsets, 2 * width);
                    }
                    seen[offset + offsetShift] = true;
                    offsets[width++] = offset;
                }
            }
        }
        return new Slice(width, entries, needsGhost);
    }

    private void forgetOffsets(int width) {
        for (int diagonal = 0; diagonal < width; diagonal++) {
            seen[offsets[diagonal] + offsetShift] = false;
        }
    }

    private void gatherValues(int first, int end, int width) {
        Arrays.sort(offsets, 0, width);
        if (values.length < SLICE * width) {
            values = new double[SLICE * offsets.length];
        }
        ArrayPool.clear(values, SLICE * width);
        SourceRows rows = source;
        int[] known = offsets;
        double[] gathered = values;
        for (int row = first; row < end; row++) {
            int place = 0;
            for (int entry = rows.start(row), last = rows.start(row + 1); entry < last; entry++) {
                double value = rows.value[entry] * rows.scale;
                if (value != 0) {
                    // A row's offsets ascend, but for those of its ghosts.
                    int offset = rows.position(rows.column[entry]) - VectorLayout.FIRST - row;
                    place = known[place] > offset ? 0 : place;
                    while (known[place] != offset) {
                        place++;
                    }
                    gathered[SLICE * place + row - first] = value;
                }
            }
        }
    }

    /** Returns some rows' nonzero entries, with positions for columns. */
    private CompressedRows select(int[] rows) {
        int most = 0;
        for (int row : rows) {
            most += block.rowStart(row + 1) - block.rowStart(row);
        }
        CompressedRows selected = new CompressedRows(rows.length, most);
        for (int row : rows) {
            for (int entry = source.start(row), last = source.start(row + 1); entry < last; entry++) {
                double value = source.value[entry] * source.scale;
                if (value != 0) {
                    selected.add(source.position(source.column[entry]), value);
                }
            }
            selected.endRow();
        }
        return selected;
    }

    private final class Group {
        final DiagonalSlicesBuilder diagonal = new DiagonalSlicesBuilder(shared);
        final BlockRowsBuilder.Groups blockRows = new BlockRowsBuilder.Groups(shared);
        final IntList irregularRows = new IntList();

        RowFormat[] pieces() {
            List<RowFormat> pieces = new ArrayList<>(diagonal.pieces(kernels));
            pieces.addAll(blockRows.pieces(kernels));
            if (irregularRows.size() > 0) {
                int[] rows = irregularRows.toArray();
                pieces.add(new SlicedEllpackProduct(select(rows), 0, row -> VectorLayout.FIRST + rows[row]));
            }
            return pieces.toArray(RowFormat[]::new);
        }
    }
}
