package org.pipekrylov.internal.files.table;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * How the cells of a table are set apart, to judge by its first lines.
 *
 * @param delimiter a space stands for any run of blanks
 * @param quoted whether those lines have quotes
 * @param lines those lines
 */
record Dialect(char delimiter, boolean quoted, List<String> lines) {
    static final Pattern HINT = Pattern.compile("\"?sep=([^\"])\"?\\h*");

    private static final int SAMPLE_BYTES = 1 << 16;
    private static final int SAMPLE_LINES = 200;
    private static final Pattern COMMENT = Pattern.compile("^\\h*(?:%|#[#\\h]).*|\\h[%#]\\h.*");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern NUMBERS = Pattern.compile("(?=.*\\d)[-+.,;|\"\\d\\heEdD]*");
    private static final Pattern ONE_WORD = Pattern.compile("[^,\\h]*");

    /** One number with a decimal comma, or with its thousands set apart. */
    private static final Pattern LOCAL_NUMBER = Pattern.compile("[-+]?(?:\\d+,\\d+(?:[Ee][-+]?\\d+)?"
            + "|[1-9]\\d{0,2}(?:[,\\h]\\d{3}){1,4}(?:\\.\\d*)?|[1-9]\\d{0,2}(?:[.\\h]\\d{3}){1,4},\\d+)");

    /** The pieces into which such a number falls if it is taken for several cells. */
    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+");

    private static final Pattern AFTER_COMMA = Pattern.compile("\\d+(?:[Ee][-+]?\\d+)?|\\d{3}\\.\\d*");
    private static final Pattern AFTER_BLANK = Pattern.compile("\\d{3}(?:[.,]\\d*)?");

    /** A whole number is seldom written as 05 or as -0. */
    private static final Pattern NO_TWO_NUMBERS = Pattern.compile("-0,.*|.*[,\\h]0\\d.*");

    /** Looks ahead from the start of the scanner's line. The comment is the last before it, which may be a heading. */
    static Dialect of(TextScanner in, String comment) throws IOException {
        int bytes = SAMPLE_BYTES + 4 * in.rest().length();
        String sample = in.ahead(bytes);
        List<String> all = sample.lines().limit(SAMPLE_LINES + 1).toList();
        boolean cut = all.size() > SAMPLE_LINES || (sample.length() > bytes / 2 && all.size() > 3);
        List<String> lines = all.subList(0, all.size() - (cut ? 1 : 0));
        Matcher hint = HINT.matcher(lines.get(0));
        char delimiter = hint.matches() ? hint.group(1).charAt(0) : delimiter(in, lines, comment);
        return new Dialect(
                delimiter, lines.stream().anyMatch(line -> withoutComment(line).contains("\"")), lines);
    }

    /** {@return the cells of a heading that is written as a comment, as NumPy does, if it has so many} */
    static List<String> names(String comment, int width) {
        return Stream.of("\\h*[,;|\\t]\\h*", "\\h*[,;|\\h]\\h*")
                .map(separator -> List.of(comment.split(separator, -1)))
                .filter(cells -> cells.size() == width && !comment.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** {@return whether its cells need a CSV parser} */
    boolean isCsv() {
        return delimiter != ' ' || quoted;
    }

    /** {@return how many of the delimiters in a row could also lie within a number} */
    int possibleSplits(List<String> row) {
        Pattern tail = delimiter == ',' ? AFTER_COMMA : AFTER_BLANK;
        int count = 0;
        for (int j = 1; j < row.size() && (delimiter == ',' || delimiter == ' '); j++) {
            if (WHOLE.matcher(row.get(j - 1)).matches()
                    && tail.matcher(row.get(j)).matches()) {
                count++;
            }
        }
        return count;
    }

    private static char delimiter(TextScanner in, List<String> sample, String comment) throws BadContentException {
        List<String> filled = sample.stream()
                .map(Dialect::withoutComment)
                .filter(line -> !line.isEmpty())
                .toList();
        List<String> numbers =
                filled.stream().filter(NUMBERS.asMatchPredicate()).toList();
        // Where every row has a label, the last is least likely to be a title.
        List<String> rows = (numbers.isEmpty()
                        ? filled.subList(Math.max(0, filled.size() - 1), filled.size())
                        : numbers)
                .stream().map(line -> QUOTED.matcher(line).replaceAll("0.0")).toList();
        if (any(rows, ";") || any(rows, "\\|")) {
            return any(rows, ";") ? ';' : '|';
        } else if (any(rows, "\t") && !any(rows, ",\\h|\\d(?! \\d{3}\\b) +[-+.]?\\d")) {
            // Beside tabs, a blank before just three digits sets thousands apart, and must not part cells.
            return '\t';
        }
        String local = rows.stream()
                .filter(LOCAL_NUMBER.asMatchPredicate())
                .findFirst()
                .orElse("");
        if (!numbers.isEmpty()
                && !local.isEmpty()
                && rows.stream().allMatch(LOCAL_NUMBER.asMatchPredicate().or(ONE_WORD.asMatchPredicate()))) {
            int first = filled.indexOf(numbers.get(0));
            String heading =
                    first == 0 ? "" : QUOTED.matcher(filled.get(first - 1)).replaceAll("0");
            char inner = local.contains(",") ? ',' : ' ';
            boolean eachHeaded = (first == 0 ? comment : heading).matches("(?s).*" + inner + "\\S.*");
            boolean whole = rows.stream().anyMatch(NO_TWO_NUMBERS.asMatchPredicate());
            if (rows.stream().anyMatch(ONE_WORD.asMatchPredicate())
                    || (whole && !(eachHeaded && inner == ','))
                    || (!heading.isEmpty() && heading.indexOf(inner) < 0)) {
                // One column, whose cells are to stay whole.
                return '\t';
            } else if (whole || !eachHeaded) {
                throw ambiguous(in, sample, local);
            }
        }
        for (String row : rows) {
            if (row.contains(", ") && any(List.of(row), "\\d,\\d")) {
                throw ambiguous(in, sample, row);
            }
        }
        return any(rows, ",(?!\\d)|(?<!\\d),") || (any(rows, ",") && !any(rows, "\\d\\h+[-+.]?\\d")) ? ',' : ' ';
    }

    private static BadContentException ambiguous(TextScanner in, List<String> sample, String row) {
        return new BadContentException(
                in.place(in.line()
                        + sample.stream().takeWhile(line -> !line.contains(row)).count() % sample.size()),
                FileErrors.quote(row) + " is ambiguous, since a comma or blank may lie within a number or between two;"
                        + " put ';' between columns,"
                        + " or write a decimal point and no thousands separator");
    }

    private static String withoutComment(String line) {
        return COMMENT.matcher(line).replaceFirst("").strip();
    }

    private static boolean any(List<String> rows, String pattern) {
        return rows.stream().anyMatch(Pattern.compile(pattern).asPredicate());
    }
}
