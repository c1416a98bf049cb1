package org.pipekrylov.internal.files.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.DecimalParser;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;

/** What a cell holds. An instance reads the numbers of one table, which must all have the same decimal mark. */
final class Cells {
    private static final Pattern NAME = Pattern.compile("(?s)#|[(\\[|_#]*[\\p{L}\\uFFFD].*");

    /** What programs write for a missing value. */
    private static final Pattern MISSING =
            Pattern.compile("(?i:nan[qs]?(?:\\(.*\\))?|-?inf|-?infinity|na|#?n/a|n\\.a\\.?|#nv|#.*[!?]"
                    + "|null|none|nil|missing|true|false|err:\\d+)");

    /** Those, and numbers with a slip or a word at the start. */
    private static final Pattern FAILED_NUMBER =
            Pattern.compile(MISSING + "|(?:[OoIl][.,]?|[EeDd][-+]|[Ee]|.*[.,])\\d+(?:[Ee][-+]?\\d+)?");

    /** A date, or a branch between two nodes. Fortran's exponent without a letter always follows a decimal point. */
    private static final Pattern HYPHENATED = Pattern.compile("\\d+(?:-\\d+)+");

    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final TextScanner in;
    private final DecimalParser decimals = new DecimalParser();

    /** Spreadsheets put semicolons between cells where the comma is the decimal mark. */
    private final char usualMark;

    private char mark;
    private boolean markIsDecimal;
    private @Nullable BadContentException doubt;

    Cells(TextScanner in, Dialect dialect) {
        this.in = in;
        usualMark = dialect.delimiter() == ';' ? ',' : '.';
    }

    static boolean isName(String cell) {
        // The first character spares most numbers a match.
        return isHyphenated(cell)
                || (!cell.isEmpty()
                        && !Character.isDigit(cell.charAt(0))
                        && NAME.matcher(cell).matches()
                        && !FAILED_NUMBER.matcher(cell).matches());
    }

    /** {@return whether some cells are values of which one is missing, and so no heading} */
    static boolean lackAValue(List<String> cells) {
        return cells.stream().anyMatch(MISSING.asMatchPredicate())
                && cells.stream().allMatch(MISSING.asMatchPredicate().or(Cells::isNumber));
    }

    private static boolean isHyphenated(String cell) {
        return cell.indexOf('-') > 0
                && cell.indexOf('.') < 0
                && HYPHENATED.matcher(cell).matches();
    }

    static boolean isNumber(String cell) {
        return Double.isFinite(parse(cell, new DecimalParser()));
    }

    /** {@return the number in a cell that has nothing but digits, or else -1} */
    static long digits(String cell) {
        boolean plain = !cell.isEmpty() && cell.length() < 18;
        for (int at = 0; plain && at < cell.length(); at++) {
            plain = cell.charAt(at) >= '0' && cell.charAt(at) <= '9';
        }
        return plain ? Long.parseLong(cell) : -1;
    }

    /** {@return the finite number in one cell of the scanner's row} */
    double number(List<String> row, int place) throws BadContentException {
        String cell = row.get(place);
        double value = parse(cell, decimals);
        if (!Double.isFinite(value)) {
            throw in.error(complaint(row, place));
        }
        if (place == row.size() - 1) {
            in.endsRow(cell);
        }
        char own = cell.indexOf('.') >= 0 ? '.' : cell.indexOf(',') >= 0 ? ',' : 0;
        if (own != 0 && mark != 0 && own != mark) {
            throw in.error(FileErrors.quote(cell) + " has '" + own + "' where earlier numbers have '" + mark
                    + "'; write them all with one decimal mark, and no thousands separator");
        } else if (own != 0 && !markIsDecimal) {
            mark = own;
            markIsDecimal = own == usualMark || !THOUSANDS.matcher(cell).matches();
            doubt = doubt != null
                    ? doubt
                    : in.error(FileErrors.quote(cell) + " is ambiguous, since '" + own
                            + "' may set thousands apart; write numbers with no such separator, and '" + usualMark
                            + "' before their decimals");
        }
        return value;
    }

    /** Takes note of a number that the scanner has read by itself, which knows only the decimal point. */
    void note(double value) throws BadContentException {
        if (value != Math.rint(value)) {
            if (mark == ',') {
                throw in.error(
                        "this number has '.' where earlier numbers have ','; write them all with one decimal mark");
            }
            mark = '.';
            markIsDecimal = true;
        }
    }

    /** {@return whether a piece's numbers may follow these} Those whose mark is at fault or in doubt may not. */
    boolean admit(Cells piece) {
        if (piece.mark == 0) {
            return true;
        } else if ((mark != 0 && mark != piece.mark) || !(markIsDecimal || piece.markIsDecimal)) {
            return false;
        }
        mark = piece.mark;
        markIsDecimal = true;
        return true;
    }

    boolean hasDecimalComma() {
        return mark == ',';
    }

    /** {@return why a cell is no number} */
    static String complaint(List<String> row, int place) {
        String cell = row.get(place);
        return cell.isEmpty()
                ? "cell " + (place + 1) + " is empty, but numbers follow; write 0, or delete the cell"
                : DecimalParser.complaint(cell, parse(cell, new DecimalParser()));
    }

    /** Refuses numbers of which the last is cut short, or of which none has shown what their mark means. */
    void finish() throws BadContentException {
        in.requireWholeLastNumber();
        if (doubt != null && !markIsDecimal) {
            throw doubt;
        }
    }

    private static double parse(String cell, DecimalParser decimals) {
        byte[] text = (cell.replace(',', '.') + "\n").getBytes(ISO_8859_1);
        double value = decimals.parse(text, 0);
        return decimals.end() == text.length - 1 && !isHyphenated(cell) ? value : Double.NaN;
    }
}
