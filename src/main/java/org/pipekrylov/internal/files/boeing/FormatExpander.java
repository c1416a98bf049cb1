package org.pipekrylov.internal.files.boeing;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.boeing.FortranFormat.Field;

/**
 * Steps through a Fortran format as a READ statement does, and notes where each field falls. When the format runs out,
 * Fortran starts a new line at its last outermost group, or else at its beginning, and keeps the scale factor.
 */
final class FormatExpander {
    private static final Pattern ITEM = Pattern.compile("(?<scale>[-+]?\\d{1,3})P"
            + "|(?<repeat>[1-9]\\d{0,3})?(?:(?<group>\\()|(?<skip>X)"
            + "|(?<letter>[IFDGE])[SN]?(?<width>[1-9]\\d{0,2})(?:\\.(?<decimals>\\d{1,3}))?(?:E\\d(?![\\d.]))?)"
            + "|(?<tab>T[LR]?)(?<columns>[1-9]\\d{0,3})|(?<slash>/)|BN|S[PS]?|[,:]");
    private static final int MOST_STEPS = 100_000;
    private static final int MOST_DEPTH = 10;

    private final String text;
    private final List<List<Field>> lines = new ArrayList<>();
    private List<Field> fields = new ArrayList<>();
    private int column;
    private int scale;
    private int restart = 1;
    private int steps;
    private boolean understood = true;

    private FormatExpander(String text) {
        this.text = text;
    }

    /** Takes a format in capitals, without blanks, whose parentheses pair up. */
    static FortranFormat expand(String text) {
        FormatExpander expander = new FormatExpander(text);
        List<List<Field>> opening = expander.pass();
        List<List<Field>> repeated = expander.pass();
        return expander.understood ? new FortranFormat(text, opening, repeated) : FortranFormat.withoutColumns(text);
    }

    private List<List<Field>> pass() {
        lines.clear();
        runItems(restart, 0);
        endLine();
        return List.copyOf(lines);
    }

    /** Returns the place after the parenthesis that closes the items. */
    private int runItems(int from, int depth) {
        Matcher item = ITEM.matcher(text);
        int at = from;
        while (understood && text.charAt(at) != ')') {
            understood = depth <= MOST_DEPTH && item.region(at, text.length()).lookingAt();
            if (understood) {
                at = runRepeated(item, depth);
            }
        }
        return at + 1;
    }

    private int runRepeated(Matcher item, int depth) {
        boolean group = item.group("group") != null;
        if (group && depth == 0) {
            restart = item.start();
        }
        int end = item.end();
        for (int k = number(item.group("repeat"), 1); k > 0 && understood; k--) {
            understood = ++steps <= MOST_STEPS;
            if (group) {
                end = runItems(item.end(), depth + 1);
            } else {
                runDescriptor(item);
            }
        }
        return end;
    }

    private void runDescriptor(Matcher item) {
        if (item.group("letter") != null) {
            int start = column;
            column += number(item.group("width"), 0);
            fields.add(
                    new Field(start, column, item.group("letter").charAt(0), number(item.group("decimals"), 0), scale));
        } else if (item.group("tab") != null) {
            int columns = number(item.group("columns"), 0);
            column = switch (item.group("tab")) {
                case "TL" -> Math.max(0, column - columns);
                case "TR" -> column + columns;
                default -> columns - 1;
            };
        } else if (item.group("skip") != null) {
            column++;
        } else if (item.group("slash") != null) {
            endLine();
        } else {
            scale = number(item.group("scale"), scale);
        }
    }

    private void endLine() {
        understood &= !fields.isEmpty();
        lines.add(fields);
        fields = new ArrayList<>();
        column = 0;
    }

    private static int number(@Nullable String digits, int otherwise) {
        return digits == null ? otherwise : Integer.parseInt(digits);
    }
}
