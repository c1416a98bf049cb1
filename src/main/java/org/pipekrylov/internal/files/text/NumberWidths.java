package org.pipekrylov.internal.files.text;

/**
 * Notices a file that is cut short within its last number, where 1.5e-10 would pass for 1.5e-1. That shows only if all
 * the others have one width and an exponent, as most programs print them.
 */
final class NumberWidths {
    /** Fewer numbers could be alike by chance. */
    private static final int ENOUGH = 4;

    private static final int EXPONENT_BYTES = "e+00".length();

    /** A shorter one, such as 1e-05, is more likely the shortest form of a round number than a fixed format. */
    private static final int LEAST_WIDTH = "1.00e+00".length();

    private int usual;
    private int last;
    private long alike;
    private long count;

    void add(byte[] text, int from, int to) {
        last = to - from - (text[from] == '-' ? 1 : 0);
        usual = count == 0 ? last : usual;
        if (alike == count++ && last == usual && last >= LEAST_WIDTH && text[to - EXPONENT_BYTES] > '9') {
            alike++;
        }
    }

    /** Takes in the numbers that follow these. */
    void add(NumberWidths later) {
        if (later.count > 0) {
            usual = count == 0 ? later.usual : usual;
            alike += alike == count && later.usual == usual ? later.alike : 0;
            count += later.count;
            last = later.last;
        }
    }

    boolean lastIsShort() {
        return alike >= ENOUGH && alike == count - 1 && last < usual;
    }
}
