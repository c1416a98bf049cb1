package org.pipekrylov.internal.files.boeing;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * The fields that a Fortran format gives each line of a block.
 *
 * @param opening the lines of the first pass through the format
 * @param repeated the lines of every later pass
 */
record FortranFormat(String text, List<List<Field>> opening, List<List<Field>> repeated) {
    /** The columns from {@code start} up to {@code end}, counted from 0, and how Fortran converts them. */
    record Field(int start, int end, char letter, int decimals, int scale) {}

    /** Reads the header line that lists the formats, of which there must be at least {@code needed}. */
    static List<FortranFormat> readLine(TextScanner in, int needed) throws BadContentException {
        String line = in.rest().replaceAll("\\h", "").toUpperCase(Locale.ROOT);
        List<FortranFormat> formats = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int at = 0; at < line.length(); at++) {
            if (line.charAt(at) == '(' && depth++ == 0) {
                start = at;
            } else if (line.charAt(at) == ')' && --depth == 0) {
                formats.add(FormatExpander.expand(line.substring(start, at + 1)));
            }
        }
        if (formats.size() < needed) {
            throw in.error("expected " + needed + " Fortran formats such as (16I5), but found " + formats.size());
        }
        return formats;
    }

    /** A format that gives no columns, so that its numbers must be set apart by blanks. */
    static FortranFormat withoutColumns(String text) {
        return new FortranFormat(text, List.of(), List.of(List.of()));
    }

    boolean hasColumns() {
        return !opening.isEmpty();
    }

    /** The fields of a block's line, counted from 0. */
    List<Field> fields(long line) {
        return line < opening.size()
                ? opening.get((int) line)
                : repeated.get((int) ((line - opening.size()) % repeated.size()));
    }

    /** How many lines Fortran takes for so many numbers. The format must have columns. */
    long linesFor(long numbers) {
        long left = numbers;
        long lines = 0;
        while (left > 0 && lines < opening.size()) {
            left -= fields(lines++).size();
        }
        long perPass = repeated.stream().mapToLong(List::size).sum();
        long passes = Math.max(0, left) / perPass;
        lines += passes * repeated.size();
        for (left -= passes * perPass; left > 0; lines++) {
            left -= fields(lines).size();
        }
        return lines;
    }
}
