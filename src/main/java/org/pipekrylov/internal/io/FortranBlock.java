package org.pipekrylov.internal.io;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A run of numbers under one Fortran format, starting on a new line.
 *
 * <p>Fortran cuts a line by columns, so fields may touch or hold a blank. But many programs write these files with
 * other widths than they declare. So a line is cut at its blanks if that gives just the numbers due, else by columns,
 * and failing that at its blanks again, whatever the count.
 */
final class FortranBlock {
    private final TextScanner in;
    private final FortranFormat format;
    private final long promised;
    private final String what;
    private final DecimalParser decimals = new DecimalParser();
    private byte[] line = new byte[0];
    private int[] starts = new int[1];
    private int[] ends = new int[1];
    private double[] numbers = new double[1];
    private int count;
    private int next;
    private long found;

    /** {@code what} names the numbers in an error, in the plural. */
    FortranBlock(TextScanner in, FortranFormat format, long promised, String what) {
        this.in = in;
        this.format = format;
        this.promised = promised;
        this.what = what;
    }

    double value() throws IOException {
        if (next == count) {
            readLine();
        }
        found++;
        double value = numbers[next];
        if (Double.isInfinite(value)) {
            throw in.error(DecimalParser.complaint(field(next), value));
        }
        next++;
        return value;
    }

    long whole() throws IOException {
        double value = value();
        if (value != Math.rint(value)) {
            throw in.error("the " + what + " must be whole numbers, not " + Messages.quote(field(next - 1)));
        }
        return (long) value;
    }

    void skip() throws IOException {
        while (found < promised) {
            value();
        }
    }

    private void readLine() throws IOException {
        if (!in.nextFilledLine()) {
            throw in.cutShort(promised, what, found);
        }
        line = (in.rest().replace('\u00A0', ' ') + "\n").getBytes(StandardCharsets.ISO_8859_1);
        next = 0;
        int due = (int) Math.min(format.perLine(), promised - found);
        if (cutAtBlanks() && count == due) {
            if (fillsDeclaredColumns()) {
                applyImpliedScale();
            }
        } else if (format.width() > 0 && cutByColumns(due)) {
            applyImpliedScale();
        } else if (!cutAtBlanks()) {
            throw in.error(DecimalParser.complaint(field(count - 1), Double.NaN) + " (reading " + what + " as "
                    + Messages.quote(format.text()) + ")");
        } else if (count == 0 || count > promised - found || hasTouchingIntegers()) {
            throw in.error("expected " + due + " " + what + " as " + Messages.quote(format.text())
                    + " on this line; check that the file is whole, and the counts in its header");
        }
    }

    private boolean cutAtBlanks() {
        count = 0;
        for (int at = 0; at < line.length; at++) {
            int start = at;
            while (!isBlank(line[at])) {
                at++;
            }
            if (at > start && !add(start, at, parse(line, start, at))) {
                return false;
            }
        }
        return true;
    }

    private boolean cutByColumns(int due) {
        count = 0;
        int length = line.length - 1;
        while (length > 0 && isBlank(line[length - 1])) {
            length--;
        }
        for (int k = 0; k < due; k++) {
            int start = k * format.width();
            int end = Math.min(start + format.width(), length);
            // An integer that stops short of its field's end shows that the columns have slipped.
            boolean slipped = format.letter() == 'I' && (end - start < format.width() || isBlank(line[end - 1]));
            if (start >= length || slipped || !add(start, end, parseField(start, end))) {
                return false;
            }
        }
        // Fortran ignores the rest, such as a card's sequence number, but here it may be the tail of a wider number.
        int end = due * format.width();
        return end >= length || isBlank(line[end]) || isBlank(line[end - 1]) || (end == 72 && length <= 80);
    }

    /** A blank field is 0, and old compilers wrote a blank for the plus sign of an exponent. */
    private double parseField(int start, int end) {
        String text = text(start, end);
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

    private boolean fillsDeclaredColumns() {
        for (int k = 0; k < count; k++) {
            if (ends[k] != (k + 1) * format.width()) {
                return false;
            }
        }
        return true;
    }

    private boolean hasTouchingIntegers() {
        for (int k = 0; k < count && format.letter() == 'I'; k++) {
            if (ends[k] - starts[k] > format.width()) {
                return true;
            }
        }
        return false;
    }

    /**
     * Fortran scales a number that lacks a point by the format's decimals, and one that lacks an exponent by its P
     * factor. Under F that is meant. Under E and D, which always write both, it may as well be another program's way.
     */
    private void applyImpliedScale() throws BadContentException {
        for (int k = 0; k < count && format.letter() != 'I'; k++) {
            String text = field(k);
            boolean point = text.indexOf('.') >= 0;
            int shift = (point ? 0 : format.decimals()) + (hasExponent(text) ? 0 : format.scale());
            if (shift == 0 || numbers[k] == 0 || Double.isInfinite(numbers[k])) {
                continue;
            }
            double scaled =
                    BigDecimal.valueOf(numbers[k]).scaleByPowerOfTen(-shift).doubleValue();
            if (format.letter() != 'F') {
                throw in.error(Messages.quote(text) + " is ambiguous, since Fortran reads it as " + scaled + " under "
                        + format.text() + "; write it with a decimal point and an exponent");
            }
            numbers[k] = scaled;
        }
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

    private String field(int k) {
        return text(starts[k], ends[k]);
    }

    private String text(int start, int end) {
        return new String(line, start, end - start, StandardCharsets.ISO_8859_1).trim();
    }

    private static boolean isBlank(byte b) {
        return b >= 0 && b <= ' ';
    }
}
