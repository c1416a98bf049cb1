package org.pipekrylov.internal.files.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Settles which of a table's numbers are values, and whether its vectors are columns or rows. All are taken as they
 * come, since only the count at the end can show that the first row is a heading.
 */
final class TableLayout {
    /** pandas may put its own index before that of the user, and again each time the table is saved. */
    private static final int MOST_INDEX_COLUMNS = 3;

    private final TextScanner in;
    private final ReadRequest request;
    private final Cells cells;
    private final int labels;
    private final List<String> firstRow;
    private final String firstPlace;
    private final Triplets table;
    private final IndexColumn[] leading =
            Stream.generate(IndexColumn::new).limit(MOST_INDEX_COLUMNS).toArray(IndexColumn[]::new);

    /** The first column without the first row, which may turn out to be a heading. */
    private final IndexColumn belowFirstRow = new IndexColumn();

    private int rows;

    /** How many numbers are written with no decimal mark or exponent. */
    private long wholeCells;

    /** Starts on the first row of numbers, which is yet to be added. So many cells of each row are labels. */
    TableLayout(TextScanner in, ReadRequest request, Cells cells, int labels, List<String> firstRow) {
        this.in = in;
        this.request = request;
        this.cells = cells;
        this.labels = labels;
        this.firstRow = firstRow;
        firstPlace = in.place(in.line());
        table = new Triplets(0, 0, 0, SizeLimits.MAX_COUNT, in.sink());
    }

    void add(List<String> row) throws BadContentException {
        if (labels == 1 && Cells.isNumber(row.get(0))) {
            throw in.error("this row begins with a number, but others with a label");
        }
        requireRoom(row.size());
        for (int j = labels; j < row.size(); j++) {
            double value = cells.number(row, j);
            table.addDense(rows, j, value);
            wholeCells += Cells.digits(row.get(j).replace("-", "")) < 0 ? 0 : 1;
            if (j < leading.length) {
                leading[j].add(row.get(j), value);
            }
            if (j == labels && rows > 0) {
                belowFirstRow.add(row.get(j), value);
            }
        }
        if (row.size() != firstRow.size()) {
            throw in.error("this row has " + row.size() + (row.size() == 1 ? " cell" : " cells")
                    + ", but the first row of numbers has " + firstRow.size()
                    + "; write 0 in an empty cell, or if this is Matrix Market, begin the file with its banner");
        }
        rows++;
    }

    /** Adds the next row of a single column. */
    void append(double value) throws BadContentException {
        requireRoom(1);
        cells.note(value);
        table.addDense(rows++, 0, value);
    }

    boolean hasRoom(int moreRows, int width) {
        return ((long) rows + moreRows) * width <= SizeLimits.MAX_COUNT;
    }

    private void requireRoom(int width) throws BadContentException {
        if (!hasRoom(1, width)) {
            throw in.error("the table passes the limit of " + SizeLimits.MAX_COUNT + " numbers");
        }
    }

    /**
     * {@return the values, with a column for each vector}
     *
     * @param names the headings of all columns, or of none
     * @param headingWidth how many cells the last line of text above them has
     * @param doubt the fault of a row that was passed over, and may have held values
     */
    Triplets settle(List<String> names, int headingWidth, int emptyRows, @Nullable BadContentException doubt)
            throws BadContentException {
        int width = firstRow.size();
        boolean numbered = rows > 1 && headingWidth < width && counts(firstRow.subList(labels, width));
        if (numbered && emptyRows > 0 && request.fits(rows) && request.fits(rows - 1 + emptyRows)) {
            throw new BadContentException(
                    firstPlace,
                    "this row may be a heading, and an empty row a missing value; write 0 in that, or delete it");
        } else if (request.fits(rows)) {
            return columns(0, indexColumns(names, headingWidth));
        } else if (numbered && request.fits(rows - 1)) {
            request.notice(firstPlace + " is taken for a heading, since the rows of numbers are one too many.");
            return columns(1, isIndexOfCoordinates(belowFirstRow, labels) ? labels + 1 : labels);
        } else if (doubt != null) {
            throw doubt;
        } else if (numbered
                && request.lengths() == null
                && width > labels + 1
                && wholeCells < (long) rows * (width - labels)) {
            throw new BadContentException(
                    firstPlace,
                    "this row may be a heading; if so, begin its cells with a letter, or give the vectors' length");
        } else if (headingWidth < width && width > 1 && request.fits(rows - 1)) {
            throw new BadContentException(
                    firstPlace, "the rows are one too many; if this one is a heading, begin its cells with a letter");
        }
        // A single row has nothing but its length to show that a heading such as "point" is that of an index.
        boolean indexed = labels == 1
                || (names.size() > 1
                        && IndexColumn.isIndexName(names.get(0))
                        && (rows > 1 || names.get(0).isEmpty() || request.fits(width - 1)));
        int skipped =
                indexed || (leading[0].countsInDigits() && !request.fits(width) && request.fits(width - 1)) ? 1 : 0;
        if (rows > 1 && !request.fits(width - skipped)) {
            return columns(0, indexColumns(names, headingWidth));
        } else if (numbered) {
            throw new BadContentException(
                    firstPlace,
                    "each row is a vector, but this one counts the columns;"
                            + " delete it if it is a heading, or else write 1.0 for 1");
        } else if (skipped == 1 && !indexed) {
            request.notice(in.name() + ": column 1 is taken for an index, since the rows are one number too long.");
        }
        if (rows > 1) {
            request.notice(in.name() + ": each row is taken for a vector, since the columns have the wrong length.");
        }
        return columns(0, skipped).transposeInPlace();
    }

    private Triplets columns(int top, int left) {
        return table.crop(top, left, rows - top, firstRow.size() - left);
    }

    /** {@return how many columns at the left hold no values} */
    private int indexColumns(List<String> names, int headingWidth) throws BadContentException {
        int width = firstRow.size();
        int left = namedIndexColumns(names);
        if (left >= Math.min(width - 1, leading.length) || rows < 2) {
            return left;
        }
        IndexColumn next = leading[left];
        boolean akin = !names.isEmpty() && akin(names.get(left), names.get(left + 1));
        // pandas may leave out the cell above its index. A title of so many words looks the same.
        boolean unheaded = names.isEmpty() && left == 0 && headingWidth == width - 1;
        if ((!akin || Cells.isNumber(names.get(left))) && isIndexOfCoordinates(next, left)) {
            return left + 1;
        } else if (akin) {
            return left;
        } else if (!next.counts()) {
            if (unheaded && next.mayName()) {
                throw indexOrValues("column 1 has whole numbers and no heading");
            } else if (next.ascendsInDigits()) {
                request.notice(in.name() + ": column " + (left + 1)
                        + " has whole numbers that ascend, and is taken for values. Head it 'index' if it is one.");
            }
            return left;
        } else if (!next.countsInDigits()) {
            request.notice(in.name() + ": " + counting(left) + ", but has decimal points, and so is taken for values.");
            return left;
        } else if ((unheaded || (names.isEmpty() && looksLikePandas(left))) && request.fits(rows)) {
            request.notice(in.name() + ": " + counting(left)
                    + ", and so is taken for an index. Write 1.0 for 1 if it holds values.");
            return left + 1;
        }
        throw indexOrValues(counting(left));
    }

    /** {@return how many columns at the left are labels, or an index by their headings} */
    private int namedIndexColumns(List<String> names) throws BadContentException {
        int left = labels;
        while (left < Math.min(names.size() - 1, leading.length)
                && leading[left].isIndexUnder(names.get(left), in.name())) {
            if (!names.get(left).isEmpty() && !leading[left].counts()) {
                request.notice(in.name() + ": the column " + FileErrors.quote(names.get(left))
                        + " is taken for an index. Name it otherwise if it holds values.");
            }
            left++;
        }
        for (int j = left + 1; j < names.size(); j++) {
            if (!names.get(j).isEmpty()
                    && IndexColumn.isIndexName(names.get(j))
                    && (j >= leading.length || leading[j].isWhole())) {
                throw new BadContentException(
                        in.name(),
                        "the column " + FileErrors.quote(names.get(j))
                                + " looks like an index; put it first, or name it otherwise");
            }
        }
        return left;
    }

    /** {@return whether a column counts the rows before two or more axes} The user is told if so. */
    private boolean isIndexOfCoordinates(IndexColumn column, int place) {
        boolean index = request.target() == ReadTarget.COORDINATES && firstRow.size() - place > 2 && column.counts();
        if (index) {
            request.notice(in.name() + ": " + counting(place)
                    + ", and so is taken for an index. Head the columns x, y and z if it holds values.");
        }
        return index;
    }

    private static String counting(int column) {
        return "column " + (column + 1) + " counts the rows";
    }

    private BadContentException indexOrValues(String sign) {
        return new BadContentException(
                in.name(),
                sign + ", and may be an index or values; give the columns headings, with 'index' for this one,"
                        + " or else write 1.0 for 1");
    }

    /** pandas counts from 0, and gives a decimal point to every value, even a whole one. */
    private boolean looksLikePandas(int column) {
        return Cells.digits(firstRow.get(column)) == 0 && wholeCells == rows;
    }

    /** {@return whether two headings belong to one series, like load1 and load2, or x and y} */
    private static boolean akin(String first, String second) {
        return first.replaceAll("\\d+|[xX]", "").equals(second.replaceAll("\\d+|[yY]", ""));
    }

    /** {@return whether cells are numbered as columns are} A lone number must be 0, which pandas gives a series. */
    static boolean counts(List<String> row) {
        long first = Cells.digits(row.get(0));
        return (row.size() == 1 ? first == 0 : first >= 0)
                && IntStream.range(1, row.size()).allMatch(j -> Cells.digits(row.get(j)) == first + j);
    }
}
