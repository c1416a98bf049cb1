package org.pipekrylov.internal.files.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.pieces.PieceParser;
import org.pipekrylov.internal.files.pieces.Pieces;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/** Reads vectors from a table that may have titles, a heading, an index, remarks and empty rows. */
public final class TableReader {
    private final TextScanner in;
    private final ReadRequest request;
    private final Dialect dialect;
    private final TableRows source;
    private final Cells cells;
    private final boolean delimited;

    /** 1 if the rows begin with a name, and otherwise 0. */
    private final int labels;

    private final int typicalWidth;

    private List<String> heading = List.of();
    private int emptyRows;
    private int remarksEnd;

    /** The fault of the first row that was passed over and may have held values. The right length shows it did not. */
    private @Nullable BadContentException doubt;

    private TableReader(TextScanner in, String comment, ReadRequest request) throws IOException {
        this.in = in;
        this.request = request;
        dialect = Dialect.of(in, comment);
        source = new TableRows(in, dialect);
        delimited = dialect.delimiter() != ' ';
        cells = new Cells(in, dialect);
        List<String> typical = source.findMargin();
        typicalWidth = typical.size();
        labels = typical.size() > 1 && Cells.isName(typical.get(0)) ? 1 : 0;
    }

    /** Reads a file from the start of the scanner's line. The last of the comments before it may be a heading. */
    public static Triplets read(TextScanner in, Pieces pieces, List<String> comments, ReadRequest request)
            throws IOException {
        String comment = comments.isEmpty() ? "" : comments.get(comments.size() - 1);
        TableReader reader = new TableReader(in, comment, request);
        Triplets vectors = reader.readValues(reader.passHeading(), comment, pieces);
        if (request.target() == ReadTarget.VECTOR && vectors.columns() > 1) {
            throw new BadContentException(
                    in.name(),
                    "this table has " + vectors.rows() + " x " + vectors.columns()
                            + " values, but a vector has one column or one row");
        }
        return request.target().several() ? vectors : vectors.keepFirstColumn();
    }

    /** {@return the first row of numbers} */
    private List<String> passHeading() throws IOException {
        BadContentException alone = in.error("the file holds no numbers");
        for (List<String> row = nextRow(); row != null; row = nextRow()) {
            int fault = labels;
            while (fault < row.size() && Cells.isNumber(row.get(fault))) {
                fault++;
            }
            if (row.isEmpty()) {
                emptyRows++;
            } else if (!delimited
                    && row.size() == typicalWidth - 1
                    && Cells.digits(row.get(0)) == 0
                    && TableLayout.counts(row)) {
                // Between blanks, the empty heading of an index leaves no cell.
                heading = row;
            } else if (fault == row.size() && row.size() > labels && (labels == 0 || Cells.isName(row.get(0)))) {
                return row;
            } else if (!Dialect.HINT.matcher(in.rest().strip()).matches()) {
                String complaint = Cells.complaint(row, fault < row.size() ? fault : 0);
                if (Cells.lackAValue(row.subList(labels, row.size()))) {
                    throw in.error(complaint);
                } else if (!isSurelyHeading(row)) {
                    suspect(complaint);
                } else if (!heading.isEmpty()) {
                    suspect(complaint + ", and a heading is a single line");
                }
                alone = in.error(complaint + ", and no numbers follow it");
                // A row of units may follow the names.
                boolean keep = heading.size() == row.size()
                        && !heading.get(0).isEmpty()
                        && IndexColumn.isIndexName(heading.get(0));
                heading = keep ? heading : row;
                // Empty rows above a heading hide no value.
                emptyRows = 0;
            }
        }
        throw doubt != null ? doubt : alone;
    }

    /** {@return the next row, without the remarks that may follow its numbers in columns of their own} */
    private @Nullable List<String> nextRow() throws IOException {
        List<String> row = source.next();
        if (row == null || row.isEmpty() || !delimited) {
            return row;
        }
        int end = row.size();
        while (end > 1 && end <= heading.size() && Cells.isName(row.get(end - 1))) {
            end--;
        }
        if (end == row.size() || !Cells.isNumber(row.get(end - 1))) {
            return row;
        }
        remarksEnd = Math.max(remarksEnd, row.size());
        return row.subList(0, end);
    }

    private boolean isSurelyHeading(List<String> row) {
        boolean likeValues = typicalWidth > 1
                && row.size() >= typicalWidth
                && row.stream().skip(1).allMatch(Cells::isNumber);
        if (!delimited && labels == 0 && Cells.isName(row.get(0)) && !likeValues) {
            // Blanks have split a heading such as "Load 1".
            return Cells.isName(String.join(" ", row));
        }
        return row.stream().noneMatch(Cells::isNumber)
                ? row.stream().anyMatch(Cells::isName)
                : (row.get(0).isEmpty() || Cells.isName(row.get(0))) && TableLayout.counts(row.subList(1, row.size()));
    }

    private Triplets readValues(List<String> first, String comment, Pieces pieces) throws IOException {
        TableLayout layout = new TableLayout(in, request, cells, labels, first);
        int spacing = source.blankLines();
        String firstPlace = in.place(in.line());
        // A heading with too few cells is a title, unless each row could be that many numbers that have been split.
        int surplus = first.size() - heading.size();
        boolean split = heading.size() > 1 && surplus > 0;
        for (List<String> row = first; row != null; row = nextRow()) {
            if (row.isEmpty()) {
                emptyRows++;
                continue;
            }
            // A sheet of one column saves an empty cell as a blank line, so under a heading only even spacing is none.
            emptyRows += !heading.isEmpty() && first.size() == 1 ? Math.abs(source.blankLines() - spacing) : 0;
            if (emptyRows > 0) {
                suspect("an empty row above this number may be a missing value; write 0 in it, or delete it");
            }
            layout.add(row);
            split = split && dialect.possibleSplits(row) >= surplus;
            if (!delimited && first.size() == 1 && spacing == 0) {
                for (double value = source.nextLoneNumber(); !Double.isNaN(value); value = source.nextLoneNumber()) {
                    layout.append(value);
                    if (pieces.areDue()) {
                        pieces.parse(() -> new ColumnPiece(layout));
                    }
                }
            }
        }
        cells.finish();
        if (first.size() == 1 && cells.hasDecimalComma()) {
            request.notice(in.name() + " is taken for one column with decimal commas."
                    + " If it has two, give each a heading of one word.");
        }
        Triplets vectors = layout.settle(names(first.size(), comment), heading.size(), emptyRows, doubt);
        if (split && vectors.columns() > heading.size()) {
            throw new BadContentException(
                    firstPlace,
                    first.size() + " numbers stand under " + heading.size() + " headings, so a comma or blank may lie"
                            + " within a number; write a decimal point and no thousands separator, or give each"
                            + " column a heading");
        }
        return vectors;
    }

    /** A piece of a single column that has nothing but a number on each line. */
    private final class ColumnPiece implements PieceParser {
        private final TableLayout layout;
        private double[] values = new double[1];
        private int count;

        ColumnPiece(TableLayout layout) {
            this.layout = layout;
        }

        @Override
        public void parse(TextScanner lines) throws IOException {
            for (count = 0; lines.nextLine(); count++) {
                values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
                values[count] = lines.loneNumber();
                if (Double.isNaN(values[count])) {
                    throw lines.error("this line is no lone number");
                }
            }
        }

        @Override
        public boolean join() throws BadContentException {
            if (cells.hasDecimalComma() || !layout.hasRoom(count, 1)) {
                return false;
            }
            for (int k = 0; k < count; k++) {
                layout.append(values[k]);
            }
            return true;
        }
    }

    private void suspect(String fault) {
        doubt = doubt != null ? doubt : in.error(fault);
    }

    /** {@return the headings of the columns that have numbers, or none if the line above them does not fit} */
    private List<String> names(int width, String comment) throws BadContentException {
        int filled = Math.max(width, remarksEnd);
        if (delimited && heading.size() > filled) {
            throw new BadContentException(
                    in.name(),
                    "one of the columns " + FileErrors.quote(String.join(", ", heading))
                            + " has a heading but no values; fill it, or delete it");
        }
        List<String> names = heading.isEmpty() ? Dialect.names(comment, filled) : heading;
        return names.size() == filled ? names.subList(0, width) : List.of();
    }
}
