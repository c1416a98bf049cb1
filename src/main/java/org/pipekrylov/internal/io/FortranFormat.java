package org.pipekrylov.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Fortran format of one repeated field, such as {@code (16I5)} or {@code (1P,3D24.15)}. Any other has width 0, and
 * its numbers must be set apart by blanks.
 */
record FortranFormat(String text, int perLine, char letter, int width, int decimals, int scale) {
    private static final Pattern REPEATED_FIELD = Pattern.compile("\\((?:(?<scale>[-+]?\\d{1,2})P,?)?"
            + "(?<repeat>[1-9]\\d{0,3})?\\(?(?:(?<gap>\\d{1,2})X,?)?(?:(?<inner>[-+]?\\d{1,2})P,?)?"
            + "(?<letter>[IFDGE])[SN]?(?<width>\\d{1,3})(?:\\.(?<decimals>\\d{1,3}))?(?:E\\d)?\\)?\\)");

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
                formats.add(parse(line.substring(start, at + 1)));
            }
        }
        if (formats.size() < needed) {
            throw in.error("expected " + needed + " Fortran formats such as (16I5), but found " + formats.size());
        }
        return formats;
    }

    private static FortranFormat parse(String text) {
        Matcher field = REPEATED_FIELD.matcher(text);
        if (!field.matches()) {
            return new FortranFormat(text, 1, 'G', 0, 0, 0);
        }
        char letter = field.group("letter").charAt(0);
        boolean real = letter != 'I';
        return new FortranFormat(
                text,
                number(field.group("repeat"), 1),
                letter,
                number(field.group("gap"), 0) + number(field.group("width"), 0),
                real ? number(field.group("decimals"), 0) : 0,
                real ? number(field.group("inner"), number(field.group("scale"), 0)) : 0);
    }

    private static int number(@Nullable String digits, int otherwise) {
        return digits == null ? otherwise : Integer.parseInt(digits);
    }
}
