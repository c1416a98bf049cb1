package org.pipekrylov.internal.files.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;

/**
 * Parses decimal numbers as C and Fortran print them, correctly rounded. The grammar is checked here, because Java's
 * also takes {@code 1f}, {@code NaN} and hexadecimal, and lacks {@code 1.5D+02} and {@code 1.5-101}.
 */
public final class DecimalParser {
    private static final int MOST_DIGITS_IN_LONG = 18;
    private static final long LARGEST_EXACT_INTEGER = 1L << 53;
    private static final long HUGE_EXPONENT = 1_000_000_000;
    private static final double[] EXACT_POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private int end;

    /** Where the last number ended. */
    public int end() {
        return end;
    }

    /** The number that starts at {@code from}, or NaN if none does. Some byte that is no part of it must follow. */
    public double parse(byte[] text, int from) {
        int at = from;
        boolean negative = text[at] == '-';
        if (negative || text[at] == '+') {
            at++;
        }
        int firstDigit = at;
        long digits = 0;
        while (isDigit(text[at])) {
            digits = 10 * digits + (text[at++] - '0');
        }
        int count = at - firstDigit;
        int decimals = 0;
        if (text[at] == '.') {
            int point = ++at;
            while (isDigit(text[at])) {
                digits = 10 * digits + (text[at++] - '0');
            }
            decimals = at - point;
        }
        count += decimals;
        if (count == 0) {
            return Double.NaN;
        }
        long exponent = exponent(text, at);
        long power = exponent - decimals;
        if (count <= MOST_DIGITS_IN_LONG
                && digits <= LARGEST_EXACT_INTEGER
                && Math.abs(power) < EXACT_POWERS_OF_TEN.length) {
            // Both operands are exact, so the one rounding is the correct one.
            double size = power < 0
                    ? (double) digits / EXACT_POWERS_OF_TEN[(int) -power]
                    : (double) digits * EXACT_POWERS_OF_TEN[(int) power];
            return negative ? -size : size;
        }
        if (end == at || text[at] == 'e' || text[at] == 'E') {
            return JavaDoubleParser.parseDouble(text, from, end - from);
        }
        return JavaDoubleParser.parseDouble(
                new String(text, from, at - from, StandardCharsets.US_ASCII) + "e" + exponent);
    }

    /** Reads the exponent, if there is a whole one, and sets the end. */
    private long exponent(byte[] text, int from) {
        end = from;
        int at = from;
        if (text[at] < '+') {
            return 0;
        }
        int letter = text[at] | ('a' - 'A');
        if (letter == 'e' || letter == 'd' || letter == 'q') {
            at++;
        }
        boolean negative = text[at] == '-';
        if (negative || text[at] == '+') {
            at++;
        }
        long exponent = 0;
        while (isDigit(text[at])) {
            exponent = Math.min(10 * exponent + (text[at++] - '0'), HUGE_EXPONENT);
            end = at;
        }
        return negative ? -exponent : exponent;
    }

    static boolean isDigit(byte b) {
        return (char) (b - '0') < 10;
    }

    /** Why a word was refused as a value, given what it parsed to. */
    public static String complaint(String word, double parsed) {
        String quoted = FileErrors.quote(word);
        if (Double.isInfinite(parsed)) {
            return quoted + " overflows a double, whose largest value is about 1.8e308; scale the values down";
        }
        if (word.matches("(?i)[-+]?(nan.*|inf|infinity|1\\.#.*)")) {
            return quoted + " is not a finite number";
        }
        if (word.matches("[-+]?[0-9.]*[, '][0-9][-+0-9., 'eE]*")) {
            return quoted + " is not a number: use a decimal point, no thousands separator, and spaces between numbers";
        }
        if (word.startsWith("#") && !word.matches("#N/A|.*[!?]")) {
            return quoted + " is not a number; if it is a comment, begin it with '%' or '# '";
        }
        if (word.indexOf('\u2212') >= 0) {
            return quoted + " is not a number: replace its typographic minus sign with '-'";
        }
        return quoted + " is not a number";
    }
}
