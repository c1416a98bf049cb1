package org.pipekrylov.internal.files.market;

import java.io.IOException;
import org.pipekrylov.internal.files.pieces.PieceParser;
import org.pipekrylov.internal.files.pieces.Pieces;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.EntryCollector;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Symmetry;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/** Reads the Matrix Market exchange format. */
public final class MarketReader {
    /** About what an entry with a value of full precision takes, by which a stream's length is guessed. */
    private static final int USUAL_ENTRY_BYTES = 24;

    private final TextScanner in;
    private final Banner banner;

    /** Whether entries have indices. A size line without their count is that of an array, whatever the banner says. */
    private final boolean coordinate;

    private final int rows;
    private final int columns;
    private final boolean rowIsVector;
    private final long promised;
    private final EntryCollector collector;
    private long found;

    private MarketReader(TextScanner in, ReadRequest request) throws IOException {
        ReadTarget target = request.target();
        this.in = in;
        banner = Banner.parse(in);
        if (!in.nextDataLine()) {
            throw in.error("the file ends before the line that gives the size");
        }
        long height = in.count("number of rows");
        long width = banner.vector() ? 1 : in.count("number of columns");
        coordinate = banner.coordinate() && (banner.pattern() || in.hasWord());
        promised = coordinate ? in.count("number of entries") : arrayLength(height, width);
        if (in.hasWord()) {
            throw in.error("the size line has " + FileErrors.quote(in.rest().strip())
                    + " to spare; check it, and the banner's 'array' or 'coordinate'");
        }
        if (target != ReadTarget.MATRIX && width != 1 && (width == 0 || (target == ReadTarget.VECTOR && height != 1))) {
            throw in.error("this is a " + height + " x " + width + " matrix, but a vector has one column or one row");
        }
        int indices = !coordinate ? 0 : banner.vector() ? 1 : 2;
        int words = banner.pattern() ? indices : indices + 1;
        collector = new EntryCollector(in, banner.symmetry(), height, width, promised, 2 * words);
        rows = (int) height;
        columns = (int) width;
        rowIsVector = rows == 1 && target.takesRowAsVector() && !request.fits(1);
        if (target.several()) {
            collector.requireRoomForVectors(rowIsVector ? columns : rows, rowIsVector ? 1 : columns);
        }
        if (target.takesRowAsVector() && coordinate && rows == columns && rows > 1) {
            throw in.error(
                    "this is a sparse " + rows + " x " + columns + " matrix, most likely that of a system; to use its"
                            + " columns as vectors, write it as an 'array'");
        }
    }

    /** Reads a file whose banner is the scanner's line. */
    public static Triplets read(TextScanner in, Pieces pieces, ReadRequest request) throws IOException {
        ReadTarget target = request.target();
        MarketReader reader = new MarketReader(in, request);
        reader.readInPieces(pieces);
        if (reader.coordinate) {
            reader.readCoordinates();
        } else {
            reader.readArray();
        }
        if (in.hasWord() || in.nextDataLine()) {
            throw in.error("the size line promised " + reader.promised + " entries, but more follows: "
                    + FileErrors.quote(in.rest().strip()));
        }
        in.requireWholeLastNumber();
        Triplets triplets = reader.collector.triplets();
        if (target == ReadTarget.MATRIX || reader.columns == 1) {
            return triplets;
        }
        if (reader.rowIsVector) {
            return triplets.transposeInPlace();
        }
        return target.several() ? triplets : triplets.keepFirstColumn();
    }

    private long arrayLength(long height, long width) {
        // The cast saturates where a product of longs would wrap.
        long all = (long) ((double) height * (double) width);
        return switch (banner.symmetry()) {
            case GENERAL -> all;
            case SYMMETRIC -> (all - height) / 2 + height;
            case SKEW -> (all - height) / 2;
        };
    }

    private void readInPieces(Pieces pieces) throws IOException {
        pieces.expect(USUAL_ENTRY_BYTES * promised);
        // In a symmetric array, not even the number of a piece's entries is known until its place is.
        if ((coordinate || banner.symmetry() == Symmetry.GENERAL) && pieces.areDue()) {
            pieces.parse(collector.triplets()::makeRoom, () -> new Piece());
        }
    }

    private void readCoordinates() throws IOException {
        for (; found < promised; found++) {
            if (!in.nextDataLine()) {
                throw in.cutShort(promised, "entries", found);
            }
            readEntry(in, promised - found, collector);
        }
    }

    private void readEntry(TextScanner line, long left, EntryCollector into) throws BadContentException {
        int i = line.index("row index", rows);
        int j = banner.vector() ? 0 : line.index("column index", columns);
        double value = banner.pattern() ? 1 : line.value(left);
        if (line.hasWord()) {
            throw line.error(FileErrors.quote(line.rest().strip()) + " follows a whole entry; "
                    + (banner.pattern()
                            ? "a pattern has no values, so declare the file 'real'"
                            : "a real file has one value on each line"));
        }
        into.add(i, j, value);
    }

    private void readArray() throws IOException {
        for (int j = found == 0 ? 0 : (int) (found / rows); j < columns && found < promised; j++) {
            int first =
                    switch (banner.symmetry()) {
                        case GENERAL -> (int) (found % rows);
                        case SYMMETRIC -> j;
                        case SKEW -> j + 1;
                    };
            for (int i = first; i < rows; i++) {
                if (!in.hasWord() && !in.nextDataLine()) {
                    throw in.cutShort(promised, "entries", found);
                }
                collector.addDense(i, j, readElement(in, promised - found));
                found++;
            }
        }
    }

    private double readElement(TextScanner line, long left) throws BadContentException {
        double value = line.value(left);
        if (banner.coordinate() && line.hasWord()) {
            throw line.error("this line has indices, so the size line needs the number of entries at its end");
        }
        // A table typed row by row would be read as its transpose.
        if (rows > 1 && columns > 1 && line.hasWord()) {
            throw line.error("an array has one value on each line, column after column, but this line has more");
        }
        return value;
    }

    /** The entries of a piece. Until it is delivered, an array's elements are numbered from 0 in place of a row. */
    private final class Piece implements PieceParser {
        private final EntryCollector own = new EntryCollector(collector);
        private final Triplets entries = own.triplets();
        private int listed;
        private long first;
        private int place;

        @Override
        public void parse(TextScanner lines) throws IOException {
            entries.clear();
            int count = 0;
            for (; lines.hasWord() || lines.nextDataLine(); count++) {
                if (coordinate) {
                    readEntry(lines, Long.MAX_VALUE, own);
                } else {
                    entries.addDense(count, 0, readElement(lines, Long.MAX_VALUE));
                }
            }
            listed = count;
        }

        @Override
        public boolean join() {
            if (promised - found - listed < TextScanner.MEASURED_NUMBERS || !collector.admit(own)) {
                return false;
            }
            first = found;
            found += listed;
            place = collector.triplets().reserve(entries);
            return true;
        }

        @Override
        public void deliver() {
            for (int k = 0; !coordinate && k < entries.count(); k++) {
                long element = first + entries.row()[k];
                entries.row()[k] = (int) (element % rows);
                entries.column()[k] = (int) (element / rows);
            }
            collector.triplets().put(place, entries);
        }
    }
}
