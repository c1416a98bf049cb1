package org.pipekrylov.internal.files.text;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;

/** Gathers the entries that a header announced, and expands symmetric storage. A header alone earns no memory. */
public final class EntryCollector {
    private static final int TRIPLET_BYTES = 2 * Integer.BYTES + Double.BYTES;
    private static final int ARRAY_OVERHEAD_BYTES = 64;

    private final TextScanner in;
    private final Symmetry symmetry;
    private final Triplets triplets;
    private final long compressedBytes;
    private final int holders;
    private final boolean streamed;

    /** Whoever gets the entries of a sink must look for mirror images, which this has not kept. */
    private final boolean seeksMirrors;

    private boolean seenLower;
    private boolean seenUpper;
    private @Nullable PositionSet listed;

    /**
     * Checks a header, while the scanner is still on it.
     *
     * @param leastBytes the fewest bytes that one entry takes in the file
     */
    public EntryCollector(TextScanner in, Symmetry symmetry, long rows, long columns, long entries, int leastBytes)
            throws BadContentException {
        this.in = in;
        this.symmetry = symmetry;
        if (symmetry != Symmetry.GENERAL && rows != columns) {
            throw in.error(
                    "a symmetric or skew-symmetric matrix must be square, but this one is " + rows + " x " + columns);
        }
        EntrySink sink = in.sink();
        streamed = sink != null;
        seeksMirrors = !streamed;
        holders = sink == null ? 1 : sink.holders();
        int copies = symmetry == Symmetry.GENERAL ? 1 : 2;
        // A file too short for its promise is read to its end, so that the error can say how much it holds.
        long possible = copies * Math.min(entries, in.mostItems(leastBytes));
        long largest = Math.max(Math.max(rows, columns), Math.max(entries, possible) / holders);
        compressedBytes = SizeLimits.compressedBytes(rows, possible) / holders;
        Optional<String> obstacle =
                SizeLimits.obstacle(largest, TRIPLET_BYTES * (possible / holders) + compressedBytes);
        if (obstacle.isPresent()) {
            throw in.error("a " + rows + " x " + columns + " matrix with " + entries + " entries " + obstacle.get()
                    + "check the sizes on this line");
        }
        triplets = new Triplets(
                (int) rows,
                (int) columns,
                in.firstCapacity(possible),
                (int) Math.min(copies * entries, SizeLimits.MAX_COUNT),
                sink);
    }

    /** Gathers the entries of one piece after another, for another collector to {@link #admit}. */
    public EntryCollector(EntryCollector whole) {
        in = whole.in;
        symmetry = whole.symmetry;
        triplets = new Triplets(whole.triplets.rows(), whole.triplets.columns(), 0, SizeLimits.MAX_COUNT, null);
        compressedBytes = 0;
        holders = whole.holders;
        streamed = whole.streamed;
        seeksMirrors = false;
    }

    /** {@return whether a piece's entries may follow these} Those that could be mirror images must come one by one. */
    public boolean admit(EntryCollector piece) {
        if (seeksMirrors && (seenLower || piece.seenLower) && (seenUpper || piece.seenUpper)) {
            return false;
        }
        seenLower |= piece.seenLower;
        seenUpper |= piece.seenUpper;
        return true;
    }

    /** Checks, while the scanner is still on the header, that there is room to hold the zeros too. */
    public void requireRoomForVectors(int length, int count) throws BadContentException {
        // The cast saturates where a product of longs would wrap.
        long bytes = (long)
                ((Double.BYTES * (double) length + ARRAY_OVERHEAD_BYTES) * count / holders + (double) compressedBytes);
        Optional<String> obstacle = SizeLimits.obstacle((long) length * count / holders, bytes);
        if (obstacle.isPresent()) {
            throw in.error((count == 1 ? "a vector" : count + " vectors") + " of length " + length + " "
                    + obstacle.get() + "check that this file holds vectors, and not the matrix");
        }
    }

    public Triplets triplets() {
        return triplets;
    }

    /** Adds an entry, given indices from 0. A diagonal entry counts once, under any symmetry. */
    public void add(int i, int j, double value) throws BadContentException {
        if (symmetry == Symmetry.GENERAL || i == j) {
            triplets.add(i, j, value);
            return;
        }
        seenLower |= i > j;
        seenUpper |= i < j;
        if (seenLower && seenUpper && seeksMirrors) {
            refuseMirrorImage(i, j);
        }
        triplets.add(i, j, value);
        triplets.add(j, streamed ? ~i : i, symmetry == Symmetry.SKEW ? -value : value);
    }

    /** Adds an element of a dense table. */
    public void addDense(int i, int j, double value) throws BadContentException {
        if (Triplets.isEntry(value)) {
            add(i, j, value);
        }
    }

    private void refuseMirrorImage(int i, int j) throws BadContentException {
        if (listed == null) {
            listed = new PositionSet();
            int[] row = triplets.row();
            int[] column = triplets.column();
            for (int k = 0; k < triplets.count(); k += row[k] == column[k] ? 1 : 2) {
                listed.add(row[k], column[k]);
            }
        }
        if (listed.contains(j, i)) {
            throw in.error(FileErrors.mirrored(i, j));
        }
        listed.add(i, j);
    }
}
