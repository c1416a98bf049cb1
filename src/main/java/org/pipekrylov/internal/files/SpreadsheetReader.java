package org.pipekrylov.internal.files;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.DecimalParser;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/** Reads a vector as a spreadsheet saves it: one column or one row of numbers, with or without a heading. */
final class SpreadsheetReader {
    private static final Pattern EMPTY_ROW = Pattern.compile("[\\h,;\"\\x1A]*");
    private static final Pattern SEPARATOR_HINT = Pattern.compile("\"?sep=.?\"?\\h*");
    private static final Pattern ONE_CELL = Pattern.compile("[^\\h,;]+(?:[\\h,;\"]*|[,;]*\\h+[%#].*)");
    private static final Pattern PADDING = Pattern.compile("^\\h+|(?<!\\h)\\h+$");
    private static final Pattern NAME = Pattern.compile("(?s)[(\\[|_]*[\\p{L}\\uFFFD].*");

    /** What programs write for a missing value, and numbers with a slip or a word at the start. */
    private static final Pattern FAILED_NUMBER =
            Pattern.compile("(?i:nan[qs]?(?:\\(.*\\))?|inf|infinity|na|n/a|n\\.a\\.?"
                    + "|null|none|nil|missing|true|false|err:\\d+)"
                    + "|(?:[OoIl][.,]?|[EeDd][-+]|[Ee]|.*[.,])\\d+(?:[Ee][-+]?\\d+)?");

    /** One number with a decimal comma, or with its thousands set apart. */
    private static final Pattern LOCAL_NUMBER = Pattern.compile("[-+]?(?:\\d+,\\d+(?:[Ee][-+]?\\d+)?"
            + "|[1-9]\\d{0,2}(?:[,\\h]\\d{3}){1,4}(?:\\.\\d*)?|[1-9]\\d{0,2}(?:[.\\h]\\d{3}){1,4},\\d+)[\\h,;]*");

    private static final Pattern COMMA_IN_DIGITS = Pattern.compile("\\d,\\d");
    private static final String NO_TABLE = "a bare column has one number on each line, and a row is a single line;"
            + " remove any other columns, such as row labels, or if this is Matrix Market, begin the file with a banner"
            + " such as '%%MatrixMarket matrix array real general'";

    private final TextScanner in;
    private final DecimalParser decimals = new DecimalParser();
    private final Triplets vector;
    private long blankLines;
    private long emptyRows;

    private SpreadsheetReader(TextScanner in) {
        this.in = in;
        vector = new Triplets(0, 1, 0, SizeLimits.MAX_COUNT, in.sink());
    }

    /** Reads a file whose first word is the scanner's. */
    static Triplets read(TextScanner in) throws IOException {
        SpreadsheetReader reader = new SpreadsheetReader(in);
        reader.readAll();
        return reader.vector;
    }

    private void readAll() throws IOException {
        boolean startsEmpty = atEmptyRow();
        if ((startsEmpty || SEPARATOR_HINT.matcher(in.rest()).matches()) && !nextRow()) {
            throw in.error("the file holds no numbers");
        }
        List<String> heading = atHeading() ? cells(in.rest(), false) : List.of();
        if (heading.isEmpty()) {
            // Empty rows above a heading hide no value, but above a number they may.
            emptyRows += startsEmpty ? 1 : 0;
        } else {
            passHeading();
        }
        if (ONE_CELL.matcher(in.rest()).matches()) {
            readColumn(!heading.isEmpty());
        } else if (heading.size() > 1 && heading.get(0).isEmpty()) {
            throw in.error(NO_TABLE);
        } else {
            readRow(heading.size());
        }
    }

    private boolean atHeading() {
        return cells(in.rest(), false).stream().allMatch(cell -> cell.isEmpty() || isName(cell));
    }

    private void passHeading() throws IOException {
        BadContentException alone =
                in.error(FileErrors.quote(in.rest().strip()) + " is not a number, and no numbers follow it");
        if (!nextRow()) {
            throw alone;
        }
        if (atHeading()) {
            throw in.error(FileErrors.quote(in.rest().strip()) + " is not a number, and a heading is a single line");
        }
    }

    /** A sheet of one column saves an empty cell as a blank line, so under a heading only even spacing is skipped. */
    private void readColumn(boolean headed) throws IOException {
        long spacing = blankLines;
        do {
            if (emptyRows > 0 || (headed && blankLines != spacing)) {
                throw in.error("an empty row above this number may be a missing value; write 0 in it, or delete it");
            }
            if (vector.rows() == SizeLimits.MAX_COUNT) {
                throw in.error("the column passes the limit of " + SizeLimits.MAX_COUNT + " numbers");
            }
            vector.append(in.cell());
            if (in.hasWord() && !atEmptyRow()) {
                throw in.error(NO_TABLE);
            }
        } while (nextRow());
    }

    private void readRow(int headings) throws IOException {
        String text = in.rest().strip();
        List<String> cells = cells(text, true);
        // A heading for each cell shows that the commas part cells.
        boolean parted = headings > 1 && headings == cells.size();
        if (!parted && mayHoldLocalNumbers(text)) {
            throw in.error(FileErrors.quote(text) + " is ambiguous: write numbers with a decimal point and no thousands"
                    + " separator, and put ';' or ', ' between those of a row");
        }
        BadContentException fault = null;
        int first = cells.size() > 1 && isName(cells.get(0)) && !cells.get(0).matches(".*\\h-?\\d+") ? 1 : 0;
        for (int k = first; k < cells.size() && fault == null; k++) {
            fault = append(cells.get(k), k + 1);
        }
        BadContentException table = in.error(NO_TABLE);
        if (nextRow()) {
            throw fault != null && cells.size() == 1 ? fault : table;
        }
        if (fault != null) {
            throw fault;
        }
    }

    private @Nullable BadContentException append(String cell, int place) {
        if (cell.isEmpty()) {
            return in.error("cell " + place + " is empty, but numbers follow; write 0, or delete the cell");
        }
        double number = decimals.parse((cell + "\n").getBytes(StandardCharsets.UTF_8), 0);
        double value = decimals.end() == cell.length() ? number : Double.NaN;
        if (!Double.isFinite(value)) {
            return in.error(DecimalParser.complaint(cell, value));
        }
        vector.append(value);
        return null;
    }

    private static boolean mayHoldLocalNumbers(String row) {
        return (row.indexOf('\t') < 0 && LOCAL_NUMBER.matcher(row).matches())
                || (row.contains(", ") && COMMA_IN_DIGITS.matcher(row).find());
    }

    private static boolean isName(String cell) {
        return NAME.matcher(cell).matches() && !FAILED_NUMBER.matcher(cell).matches();
    }

    /** The cells of a line without their quotes, up to the last that is filled. */
    private static List<String> cells(String line, boolean blanksMayPart) {
        String outsideQuotes = line.strip().replaceAll("\"[^\"]*\"", "");
        char separator = outsideQuotes.contains(";") ? ';' : outsideQuotes.contains("\t") ? '\t' : ',';
        boolean atBlanks = blanksMayPart && line.indexOf(separator) < 0 && line.indexOf('"') < 0;
        List<String> cells = new ArrayList<>(atBlanks ? List.of(line.split("\\h+", -1)) : split(line, separator));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int at = 0; at <= line.length(); at++) {
            if (at == line.length() || (line.charAt(at) == separator && !quoted)) {
                String cell = PADDING.matcher(line.substring(start, at)).replaceAll("");
                boolean inQuotes = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
                cells.add(inQuotes ? cell.substring(1, cell.length() - 1).strip() : cell);
                start = at + 1;
            } else if (line.charAt(at) == '"') {
                quoted = !quoted;
            }
        }
        return cells;
    }

    /** Moves to the next line that has a filled cell, and counts what it passes. */
    private boolean nextRow() throws IOException {
        blankLines = 0;
        emptyRows = 0;
        while (in.nextLine()) {
            if (!in.hasWord()) {
                blankLines += in.isBlankLine() ? 1 : 0;
            } else if (atEmptyRow()) {
                emptyRows++;
            } else {
                return true;
            }
        }
        return false;
    }

    private boolean atEmptyRow() {
        // The first byte spares a long column a match on every line.
        return ",;\"".indexOf(in.peek()) >= 0 && EMPTY_ROW.matcher(in.rest()).matches();
    }
}
