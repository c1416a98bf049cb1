package org.pipekrylov.internal.files.table;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.market.Banner;
import org.pipekrylov.internal.files.pieces.PieceParser;
import org.pipekrylov.internal.files.pieces.Pieces;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/** Reads a sparse matrix from lines of a row, a column and a value. Indices start at 0 if one is 0, and else at 1. */
public final class TripletReader {
    /** The heading that pandas gives to three columns without names. */
    private static final List<String> NUMBERED_COLUMNS = List.of("0", "1", "2");

    /** What dlmwrite's five digits leave of the indices from 100,000 to 100,005. Later ones leave gaps. */
    private static final String ROUNDED_INDEX = "1e+05";

    private static final int MOST_TRIPLETS = SizeLimits.MAX_COUNT / 2;

    private final TextScanner in;
    private final Cells cells;
    private final Triplets entries;
    private final char delimiter;
    private final boolean symmetric;
    private final boolean general;
    private final Indices rows = new Indices();
    private final Indices columns = new Indices();

    /** What stands before the three cells of a line, for advice. */
    private final String margin;

    private boolean rounded;
    private boolean lower;
    private boolean upper;
    private long count;

    private TripletReader(TextScanner in, Dialect dialect, List<String> comments, int left) {
        this.in = in;
        cells = new Cells(in, dialect);
        delimiter = dialect.delimiter();
        margin = String.valueOf(delimiter).repeat(left);
        symmetric = comments.stream().anyMatch("symmetric"::equalsIgnoreCase);
        general = comments.stream().anyMatch("general"::equalsIgnoreCase);
        entries = new Triplets(0, 0, 0, SizeLimits.MAX_COUNT, in.sink());
    }

    /** Reads from the start of the scanner's line. A comment before it may be a heading, or state the symmetry. */
    public static Triplets read(TextScanner in, Pieces pieces, List<String> comments) throws IOException {
        BadContentException unknown =
                in.error("no Matrix Market banner or Harwell-Boeing header, and no lines of a row,"
                        + " a column and a value; if this is Matrix Market, begin the file with a banner such as '"
                        + Banner.EXAMPLE + "'; save a dense matrix with scipy.io.mmwrite");
        Dialect dialect = Dialect.of(in, "");
        TableRows source = new TableRows(in, dialect);
        source.findMargin();
        List<String> heading = List.of();
        List<String> row = source.next();
        for (; row != null && precedesEntries(row); row = source.next()) {
            heading = row.isEmpty() ? heading : row;
        }
        // pandas puts its index first, under no name.
        int left = heading.size() == 4 && heading.get(0).isEmpty() ? 1 : 0;
        if (row == null || row.size() != left + 3) {
            throw unknown;
        }
        if (heading.isEmpty() && row.equals(NUMBERED_COLUMNS)) {
            throw in.error("this line may be a heading or an entry; name the columns row, col and value,"
                    + " or else write 2.0 for 2");
        }
        Places places = places(in, heading, comments, left);
        TripletReader reader = new TripletReader(in, dialect, comments, left);
        Entry first = reader.parse(row, places, left + 3);
        // Only the other lines show whether the first gives the size, as in Matrix Market.
        boolean maySize = first.row > 1 && first.value >= 1 && first.value == Math.rint(first.value);
        if (!maySize) {
            reader.add(first);
        }
        for (row = source.next(); row != null; row = source.next()) {
            if (!row.isEmpty()) {
                reader.add(reader.parse(row, places, left + 3));
            }
            if (pieces.areDue()) {
                pieces.parse(() -> reader.new Piece(source, dialect, places, left));
            }
        }
        reader.cells.finish();
        return reader.finish(maySize ? first : null, !heading.isEmpty());
    }

    private static boolean precedesEntries(List<String> row) {
        return row.isEmpty()
                || (!Cells.isNumber(row.get(0))
                        && (row.stream().filter(Cells::isNumber).count() < 2
                                || row.subList(1, row.size()).equals(NUMBERED_COLUMNS)));
    }

    /** The heading may give the indices other places, and if it does not, any of the comments may. */
    private static Places places(TextScanner in, List<String> heading, List<String> comments, int left)
            throws BadContentException {
        Optional<Places> headed = Places.named(heading, left);
        List<Places> commented = comments.stream()
                .flatMap(comment -> Places.named(Dialect.names(comment, left + 3), left).stream())
                // Such a comment is prose, like "rows x columns".
                .filter(places -> places.value != left + 1)
                .distinct()
                .toList();
        if (headed.isEmpty() && commented.size() > 1) {
            throw in.error("the comments above name the columns in different orders; keep only the right one");
        }
        return headed.or(() -> commented.stream().findFirst()).orElse(new Places(left, left + 1, left + 2));
    }

    /** The cells of a line that hold the three parts of an entry. */
    private record Places(int row, int column, int value) {
        /** The names of the two indices, the surest first, since the value may be called c or r. */
        private static final String[][] NAMES = {{"row.*", "col.*"}, {"i", "j"}, {"[ir]|row.*", "[jc]|col.*"}};

        static Optional<Places> named(List<String> heading, int left) {
            for (String[] pair : NAMES) {
                int row = find(heading, left, pair[0]);
                int column = find(heading, left, pair[1]);
                if (heading.size() == left + 3 && row >= 0 && column >= 0) {
                    return Optional.of(new Places(row, column, 3 * left + 3 - row - column));
                }
            }
            return Optional.empty();
        }

        private static int find(List<String> heading, int left, String name) {
            return IntStream.range(left, heading.size())
                    .filter(place -> heading.get(place).matches("(?i)" + name))
                    .findFirst()
                    .orElse(-1);
        }
    }

    private record Entry(int row, int column, double value) {}

    /** The indices that have occurred. A large one takes no more room than a small one. */
    private static final class Indices {
        /** Those below this have a bit each, in 2 MiB at most. A hash of them takes several times as long. */
        private static final int SMALL = 1 << 24;

        private final BitSet small = new BitSet();
        private final IntHashSet large = new IntHashSet();
        int end;

        boolean contains(int index) {
            return index < SMALL ? small.get(index) : large.contains(index);
        }

        void add(int index) {
            if (index < SMALL) {
                small.set(index);
            } else {
                large.add(index);
            }
            end = Math.max(end, index + 1);
        }
    }

    /** The entries of a piece, as its lines list them. */
    private final class Piece implements PieceParser {
        private final TableRows source;
        private final Dialect dialect;
        private final Places places;
        private final int left;
        private final Triplets listed = new Triplets(0, 0, 0, SizeLimits.MAX_COUNT, null);
        private TripletReader own = TripletReader.this;

        Piece(TableRows source, Dialect dialect, Places places, int left) {
            this.source = source;
            this.dialect = dialect;
            this.places = places;
            this.left = left;
        }

        @Override
        public void parse(TextScanner lines) throws IOException {
            own = new TripletReader(lines, dialect, List.of(), left);
            listed.clear();
            TableRows ownRows = source.of(lines);
            for (List<String> row = ownRows.next(); row != null; row = ownRows.next()) {
                if (!row.isEmpty()) {
                    Entry entry = own.parse(row, places, left + 3);
                    listed.add(entry.row, entry.column, entry.value);
                }
            }
        }

        @Override
        public boolean join() throws BadContentException {
            if (count + listed.count() > MOST_TRIPLETS || !cells.admit(own.cells)) {
                return false;
            }
            rounded |= own.rounded;
            for (int k = 0; k < listed.count(); k++) {
                add(new Entry(listed.row()[k], listed.column()[k], listed.value()[k]));
            }
            return true;
        }
    }

    private Entry parse(List<String> row, Places places, int width) throws BadContentException {
        if (row.size() != width) {
            throw in.error("a line of triplets has a row, a column and a value, but this one has "
                    + (row.size() + 3 - width) + " cells");
        }
        return new Entry(index(row, places.row), index(row, places.column), cells.number(row, places.value));
    }

    private int index(List<String> row, int place) throws BadContentException {
        double index = cells.number(row, place);
        if (index < 0 || index >= SizeLimits.MAX_COUNT || index != Math.rint(index)) {
            throw in.error("without a banner, a line holds a row, a column and a value, but "
                    + FileErrors.quote(row.get(place)) + " is no index; save a dense matrix as a Matrix Market array");
        }
        rounded |= row.get(place).equals(ROUNDED_INDEX);
        return (int) index;
    }

    private void add(Entry entry) throws BadContentException {
        if (++count > MOST_TRIPLETS) {
            throw in.error("the file passes the limit of " + MOST_TRIPLETS + " triplets; save it as Matrix Market");
        }
        lower |= entry.row > entry.column;
        upper |= entry.row < entry.column;
        put(entry.row, entry.column, entry.value);
        if (symmetric && entry.row != entry.column) {
            put(entry.column, entry.row, entry.value);
        }
    }

    private void put(int i, int j, double value) {
        rows.add(i);
        columns.add(j);
        entries.add(i, j, value);
    }

    private Triplets finish(@Nullable Entry first, boolean headed) throws BadContentException {
        int base = rows.contains(0) || columns.contains(0) ? 0 : 1;
        boolean sized = first != null && first.row + base >= rows.end && first.column + base >= columns.end;
        if (first != null && !sized) {
            if (first.value == count && first.row == rows.end - 1 && first.column == columns.end - 1) {
                throw fault("the first line may give the largest indices and the count of entries; give the numbers of"
                        + " rows and columns there, or if it is an entry, move it to the end");
            }
            add(first);
            base = columns.contains(0) ? 0 : base;
        }
        if ((lower && upper) ? symmetric : (lower != upper && !symmetric && !general)) {
            throw fault(
                    lower && upper
                            ? "these triplets are called symmetric, but list both triangles; remove that comment"
                            : "these triplets fill only one triangle; begin the file with the line '% symmetric' if it"
                                    + " stands for both, or '% general' if the matrix is triangular");
        } else if (first != null && sized) {
            if (first.value != count) {
                throw fault("the first line looks like the size of a matrix with " + (long) first.value
                        + " entries, but " + count + " follow; correct it, or if it is an entry, move it to the end");
            }
            requireRoom(first.row, first.column);
            return entries.crop(base, base, first.row, first.column);
        } else if (count == 3 && (lower || upper) && !headed && !general && !symmetric) {
            throw fault("these may be three triplets or a dense matrix; begin triplets with the line '% general',"
                    + " or save a dense matrix as a Matrix Market array");
        }
        requireFilled(rows, base, "row");
        requireFilled(columns, base, "column");
        if (rounded && rows.end - 1 == Double.parseDouble(ROUNDED_INDEX)) {
            throw unsized("the indices end at " + ROUNDED_INDEX + ", and so may have been", base);
        }
        return entries.crop(base, base, rows.end - base, columns.end - base);
    }

    /** A size line alone can ask for any amount of memory. */
    private void requireRoom(int height, int width) throws BadContentException {
        EntrySink sink = in.sink();
        Optional<String> obstacle = SizeLimits.obstacle(
                height, SizeLimits.compressedBytes(height, count) / (sink == null ? 1 : sink.holders()));
        if (obstacle.isPresent()) {
            throw fault("a " + height + " x " + width + " matrix " + obstacle.get() + "check the first line");
        }
    }

    /** No matrix that can be solved has such a gap, but numbers that are no true indices leave one. */
    private void requireFilled(Indices indices, int base, String what) throws BadContentException {
        int gap = base;
        while (indices.contains(gap)) {
            gap++;
        }
        if (gap < indices.end) {
            throw unsized(
                    what + " " + gap + " has no entry, so these may not be triplets, or their indices were", base);
        }
    }

    private BadContentException unsized(String doubt, int base) {
        return fault(doubt + " rounded, as dlmwrite does without 'precision', 17; if they are right, put the numbers"
                + " of rows, columns and entries above the first, as in '" + margin + (rows.end - base) + delimiter
                + (columns.end - base) + delimiter + count + "'");
    }

    private BadContentException fault(String cause) {
        return new BadContentException(in.name(), cause);
    }
}
