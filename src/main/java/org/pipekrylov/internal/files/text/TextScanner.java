package org.pipekrylov.internal.files.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;

/** Reads the words and numbers on the lines of a text, without allocating. */
public final class TextScanner extends LineReader {
    public static final long UNKNOWN_SIZE = Long.MAX_VALUE;

    /** So many of the last numbers that a header promises have their widths measured. */
    public static final int MEASURED_NUMBERS = 100;

    private static final int UNPROVEN_CAPACITY = 1 << 12;
    private static final int MOST_DIGITS = 18;

    private final long size;
    private final @Nullable EntrySink sink;
    private final DecimalParser decimals = new DecimalParser();
    private final NumberWidths widths = new NumberWidths();

    /** {@code size} is a bound on the number of characters, or {@link #UNKNOWN_SIZE}. */
    public TextScanner(InputStream source, String name, long size, @Nullable EntrySink sink) {
        super(source, name);
        this.sink = sink;
        this.size = size;
    }

    private TextScanner(byte[] text, int from, int to, String name) {
        super(text, from, to, name);
        sink = null;
        size = (long) to - from;
    }

    /** {@return a scanner for a piece of this text, which starts on one line end in some bytes and stops at another} */
    public TextScanner piece(byte[] text, int from, int to) {
        return new TextScanner(text, from, to, name());
    }

    /** Counts as read a piece that its own scanner has gone through. */
    public void pass(TextScanner piece) {
        passLines(piece);
        widths.add(piece.widths);
    }

    /** Where the entries of this text go, unless they are to be kept. */
    public @Nullable EntrySink sink() {
        return sink;
    }

    /** The error for a text that ends too soon. */
    public BadContentException cutShort(long promised, String what, long found) {
        return error(promised + " " + what + " promised, " + found
                + " found; copy the file again if it was cut short, or correct its header");
    }

    /** The most items that the text can hold, if each takes so many bytes. */
    long mostItems(int leastBytes) {
        return size / leastBytes + 1;
    }

    /** How much room to make for promised items: all of it only where the file's size bears the promise out. */
    int firstCapacity(long promised) {
        return (int) Math.min(promised, size == UNKNOWN_SIZE ? UNPROVEN_CAPACITY : size);
    }

    /** Moves to the start of the next line that is not blank. */
    public boolean nextFilledLine() throws IOException {
        while (nextLine()) {
            if (!isBlankLine()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the rest of the line is blank. Does not move. */
    public boolean isBlankLine() {
        int start = position;
        boolean blank = !hasWord() && isLineEnd(buffer[position]);
        position = start;
        return blank;
    }

    /** A second scanner, whose first line is the rest of this one. The remaining text is held in memory for both. */
    public TextScanner preview() throws IOException {
        return new TextScanner(copyOfRest(), name(), size, sink);
    }

    /** Moves to the first word of the next line that is neither blank nor a comment. */
    public boolean nextDataLine() throws IOException {
        while (nextLine()) {
            if (hasWord()) {
                return true;
            }
        }
        return false;
    }

    /** Skips blanks, and tells whether anything but a comment is left on the line. */
    public boolean hasWord() {
        byte[] text = buffer;
        int at = position;
        while (true) {
            byte b = text[at];
            if (b > '%') {
                position = at;
                return true;
            }
            int blank = b == ' ' ? 1 : blankLength(at);
            if (blank == 0) {
                position = at;
                return !isLineEnd(b) && b != '%' && !isHashComment(at);
            }
            at += blank;
        }
    }

    /** Reads the next word, which is empty at the end of the line. */
    public String nextWord() {
        String word = hasWord() ? word() : "";
        position = word.isEmpty() ? position : wordEnd();
        return word;
    }

    /** Reads a whole number that is not negative. {@code what} names it in an error. */
    public long count(String what) throws BadContentException {
        if (!hasWord()) {
            throw error("the line ends before the " + what);
        }
        byte[] text = buffer;
        int at = position;
        long number = 0;
        while (DecimalParser.isDigit(text[at])) {
            number = 10 * number + (text[at++] - '0');
        }
        if (at - position > MOST_DIGITS || !endsWord(at)) {
            return unusualCount(what);
        }
        position = at;
        return number;
    }

    /** Reads an index from 1 to {@code size}, and returns it counted from 0. */
    public int index(String what, int size) throws BadContentException {
        return checkedIndex(what, count(what), size);
    }

    public int checkedIndex(String what, long index, int size) throws BadContentException {
        if (index < 1) {
            throw error("the " + what + " is " + index + ", but indices start at 1");
        }
        if (index > size) {
            throw error("the " + what + " is " + index + ", but the header allows at most " + size);
        }
        return (int) index - 1;
    }

    /** Reads a finite number. */
    public double value() throws BadContentException {
        if (!hasWord()) {
            throw error("the line ends before the value");
        }
        double value = wordAsNumber();
        if (!Double.isFinite(value)) {
            throw error(DecimalParser.complaint(word(), value));
        }
        position = decimals.end();
        return value;
    }

    /** Likewise, given how many are still to come. To measure the widths of all would slow the reading by a third. */
    public double value(long left) throws BadContentException {
        if (left > MEASURED_NUMBERS || !hasWord()) {
            return value();
        }
        int start = position;
        double value = value();
        widths.add(buffer, start, position);
        return value;
    }

    /** {@return the finite number that is all that is left of the line, or else NaN} */
    public double loneNumber() {
        double value = hasWord() ? wordAsNumber() : Double.NaN;
        if (!Double.isFinite(value) || !isLineEnd(buffer[decimals.end()])) {
            return Double.NaN;
        }
        widths.add(buffer, position, decimals.end());
        position = decimals.end();
        return value;
    }

    /** Takes note of a row's last number, which the caller has read by itself. */
    public void endsRow(String number) {
        byte[] text = number.getBytes(StandardCharsets.ISO_8859_1);
        widths.add(text, 0, text.length);
    }

    /** Refuses a text that seems to stop within its last number. */
    public void requireWholeLastNumber() throws BadContentException {
        if (lacksLineEnd() && widths.lastIsShort()) {
            throw error(
                    "the last number is shorter than all the others, and no line end follows it; copy the file again"
                            + " if it was cut short, or else add the line end");
        }
    }

    /** Not any '#': a spreadsheet's #N/A stands where a number should, and to skip it would shift the rest. */
    private boolean isHashComment(int at) {
        return buffer[at] == '#' && (buffer[at + 1] == '#' || endsWord(at + 1));
    }

    /** Tools that keep a table in one array of doubles print its indices as 1.0 or 1.0e+00. */
    private long unusualCount(String what) throws BadContentException {
        double number = wordAsNumber();
        if (number >= 1e18) {
            throw error(
                    "the " + what + " " + FileErrors.quote(word()) + " is past the limit of " + SizeLimits.MAX_COUNT);
        }
        if (number < 0 || number != Math.rint(number)) {
            throw error(
                    "the " + what + " must be a whole number that is not negative, not " + FileErrors.quote(word()));
        }
        position = decimals.end();
        return (long) number;
    }

    private double wordAsNumber() {
        double number = decimals.parse(buffer, position);
        return Double.isNaN(number) || !endsWord(decimals.end()) ? Double.NaN : number;
    }

    private String word() {
        return new String(buffer, position, wordEnd() - position, StandardCharsets.UTF_8);
    }

    private int wordEnd() {
        int end = position;
        while (!endsWord(end)) {
            end++;
        }
        return end;
    }

    private boolean endsWord(int at) {
        byte b = buffer[at];
        return b == ' ' || isLineEnd(b) || blankLength(at) > 0;
    }

    /** Besides ASCII's blanks: the end-of-file mark of DOS, and the no-break space of text copied from a page. */
    private int blankLength(int at) {
        return switch (buffer[at]) {
            case ' ', '\t', '\f', 0x0B, 0x1A, (byte) 0xA0 -> 1;
            case (byte) 0xC2 -> buffer[at + 1] == (byte) 0xA0 ? 2 : 0;
            default -> 0;
        };
    }
}
