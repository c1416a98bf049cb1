package org.pipekrylov.internal.files.boeing;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.internal.files.boeing.FortranFormat.Field;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.DecimalParser;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;

/** One line of a Boeing file, and the numbers that its latest cut gave: by its format's columns, or at its blanks. */
final class FortranLine {
    private static final int CARD_DATA_COLUMNS = 72;
    private static final int CARD_COLUMNS = 80;

    private final List<Field> fields;
    private final byte[] line;
    private final int length;
    private final DecimalParser decimals = new DecimalParser();
    private int[] starts = new int[8];
    private int[] ends = new int[8];
    private double[] numbers = new double[8];
    private int count;
    private boolean inColumns;

    FortranLine(String text, List<Field> fields) {
        this.fields = fields;
        line = (text.replace('\u00A0', ' ') + "\n").getBytes(StandardCharsets.ISO_8859_1);
        int end = line.length;
        while (end > 0 && isBlank(end - 1)) {
            end--;
        }
        length = end;
    }

    int count() {
        return count;
    }

    double number(int k) {
        return numbers[k];
    }

    String word(int k) {
        return text(starts[k], ends[k]);
    }

    /** Returns false at a word that is no number, which is then the last. */
    boolean cutAtBlanks() {
        count = 0;
        inColumns = true;
        for (int at = 0; at < length; at++) {
            int start = at;
            while (!isBlank(at)) {
                at++;
            }
            if (at > start) {
                inColumns &= count < fields.size() && fields.get(count).end() == at;
                if (!add(start, at, parse(line, start, at))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Cuts the first {@code due} fields, of which a blank one is 0. Returns false if the text does not fit them. */
    boolean cutByColumns(int due) {
        count = 0;
        inColumns = true;
        if (fields.isEmpty()) {
            return false;
        }
        int end = 0;
        for (Field field : fields.subList(0, due)) {
            int start = field.start();
            if (start > end && !isBlank(start - 1) && !isBlank(start) && isSkipped(start - 1)) {
                // A number may have spread into the skipped column before it. Its sign must not be lost.
                if (isSign(start - 1)) {
                    start--;
                } else if (!isSign(start)) {
                    return false;
                }
            }
            end = field.end();
            String text = text(start, end);
            // An integer that stops short of its field's end shows that the columns have slipped.
            boolean slipped = field.letter() == 'I' && !text.isEmpty() && isBlank(end - 1);
            if (slipped || !add(start, end, parseField(text))) {
                return false;
            }
        }
        // Fortran ignores the rest, such as a card's sequence number, but here it may be the tail of a wider number.
        return isBlank(end) || isBlank(end - 1) || (end == CARD_DATA_COLUMNS && length <= CARD_COLUMNS);
    }

    /** Cuts out the numbers that are written, however many they are. If it fails, it ends as a cut at blanks. */
    boolean cutAsWritten() {
        if (cutAtBlanks() && !hasLabel()) {
            return true;
        }
        if (!cutByColumns(fields.size())) {
            return cutAtBlanks();
        }
        int all = count;
        count = 0;
        for (int k = 0; k < all; k++) {
            inColumns &= word(k).isEmpty() || k == count;
            if (!word(k).isEmpty()) {
                add(starts[k], ends[k], numbers[k]);
            }
        }
        return true;
    }

    /** After a cut at blanks: whether some words keep to the fields, and the rest to columns that Fortran skips. */
    boolean hasLabel() {
        if (inColumns || fields.isEmpty()) {
            return false;
        }
        int labels = 0;
        int next = 0;
        for (int k = 0; k < count; k++) {
            while (next < fields.size() && fields.get(next).end() <= starts[k]) {
                next++;
            }
            boolean label = next < fields.size()
                    ? ends[k] <= fields.get(next).start()
                    : starts[k] >= CARD_DATA_COLUMNS && length <= CARD_COLUMNS;
            if (label) {
                labels++;
            } else if (next == fields.size() || ends[k] != fields.get(next).end()) {
                return false;
            }
        }
        return labels > 0 && labels < count;
    }

    /** After a cut by columns: whether its zeros may just be a sign of fewer or wider fields than declared. */
    boolean isShort() {
        for (int k = 0; k < count; k++) {
            if (starts[k] >= length || (fields.get(k).letter() == 'I' && word(k).isEmpty())) {
                return true;
            }
        }
        return false;
    }

    boolean hasBlankField() {
        return IntStream.range(0, count).anyMatch(k -> numbers[k] == 0 && word(k).isEmpty());
    }

    /** After a cut by columns: whether a number follows the last field, other than a card's sequence number. */
    boolean hasSpareNumber() {
        int at = ends[count - 1];
        while (at < length && isBlank(at)) {
            at++;
        }
        return at < length
                && (at < CARD_DATA_COLUMNS || length > CARD_COLUMNS)
                && !Double.isNaN(decimals.parse(line, at));
    }

    /** After a cut by columns: whether the line, with its trailing blanks, reaches the end of the last field. */
    boolean spansItsFields() {
        return line.length > ends[count - 1];
    }

    boolean hasTouchingIntegers() {
        for (int k = 0; k < count && !fields.isEmpty(); k++) {
            Field field = fields.get(Math.min(k, fields.size() - 1));
            if (field.letter() == 'I' && word(k).length() > field.end() - field.start()) {
                return true;
            }
        }
        return false;
    }

    /**
     * Fortran scales a number that lacks a point by the format's decimals, and one that lacks an exponent by its P
     * factor. Under F that is meant. Under E and D, which always write both, it may as well be another program's way.
     * Numbers that ignore the columns are taken as written.
     */
    void applyImpliedScale(TextScanner in, String format) throws BadContentException {
        for (int k = 0; k < count && inColumns; k++) {
            Field field = fields.get(k);
            if (field.letter() == 'I' || numbers[k] == 0 || Double.isInfinite(numbers[k])) {
                continue;
            }
            String text = word(k);
            int shift = (text.indexOf('.') >= 0 ? 0 : field.decimals()) + (hasExponent(text) ? 0 : field.scale());
            if (shift == 0) {
                continue;
            }
            double scaled =
                    BigDecimal.valueOf(numbers[k]).scaleByPowerOfTen(-shift).doubleValue();
            if (field.letter() != 'F') {
                throw in.error(FileErrors.quote(text) + " is ambiguous, since Fortran reads it as " + scaled + " under "
                        + format + "; write it with a decimal point and an exponent");
            }
            numbers[k] = scaled;
        }
    }

    /** A blank field is 0, and old compilers wrote a blank for the plus sign of an exponent. */
    private double parseField(String field) {
        String text = field;
        if (text.isEmpty()) {
            return 0;
        }
        int blank = text.indexOf(' ');
        if (blank > 0 && Character.isLetter(text.charAt(blank - 1))) {
            text = text.substring(0, blank) + text.substring(blank).strip();
        }
        return parse((text + "\n").getBytes(StandardCharsets.ISO_8859_1), 0, text.length());
    }

    private double parse(byte[] text, int start, int end) {
        double number = decimals.parse(text, start);
        return decimals.end() == end ? number : Double.NaN;
    }

    private boolean add(int start, int end, double number) {
        if (count == numbers.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
            numbers = Arrays.copyOf(numbers, 2 * count);
        }
        starts[count] = start;
        ends[count] = end;
        numbers[count++] = number;
        return !Double.isNaN(number);
    }

    private static boolean hasExponent(String number) {
        for (int at = 1; at < number.length(); at++) {
            char c = number.charAt(at);
            if (c != '.' && (c < '0' || c > '9')) {
                return true;
            }
        }
        return false;
    }

    private String text(int start, int end) {
        return start >= length
                ? ""
                : new String(line, start, Math.min(end, length) - start, StandardCharsets.ISO_8859_1).trim();
    }

    private boolean isSkipped(int column) {
        return fields.stream().noneMatch(field -> field.start() <= column && column < field.end());
    }

    private boolean isSign(int at) {
        return line[at] == '-' || line[at] == '+';
    }

    private boolean isBlank(int at) {
        return at >= line.length || (line[at] >= 0 && line[at] <= ' ');
    }
}
