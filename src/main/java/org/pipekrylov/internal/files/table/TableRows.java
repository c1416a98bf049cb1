package org.pipekrylov.internal.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.TextScanner;

/** The cells of a table, row by row. Blank lines and comments are passed over, and so are empty columns at the left. */
final class TableRows {
    private final TextScanner in;
    private final Dialect dialect;
    private final @Nullable Iterator<CSVRecord> records;
    private int margin;
    private boolean started;
    private int blankLines;

    /** Where the current row began, or 0 until it has. */
    private long firstLine;

    /** Starts with the scanner's line. */
    TableRows(TextScanner in, Dialect dialect) throws IOException {
        this.in = in;
        this.dialect = dialect;
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(dialect.delimiter())
                .setIgnoreSurroundingSpaces(true)
                .get();
        records = dialect.isCsv() ? format.parse(new Lines()).iterator() : null;
    }

    /** {@return the rows of a piece of the same table} */
    TableRows of(TextScanner piece) throws IOException {
        TableRows rows = new TableRows(piece, dialect);
        rows.margin = margin;
        return rows;
    }

    /** {@return the last of the first rows that has a number} From then on, rows begin where such rows do. */
    List<String> findMargin() throws IOException {
        byte[] text = String.join("\n", dialect.lines()).getBytes(UTF_8);
        TextScanner scanner = new TextScanner(new ByteArrayInputStream(text), in.name(), text.length, null);
        scanner.nextLine();
        TableRows sample = new TableRows(scanner, dialect);
        List<String> last = List.of();
        int least = Integer.MAX_VALUE;
        try {
            for (List<String> cells = sample.next(); cells != null; cells = sample.next()) {
                if (cells.stream().anyMatch(Cells::isNumber)) {
                    least = Math.min(least, emptyAtStart(cells));
                    last = cells;
                }
            }
        } catch (BadContentException ignored) {
            // The sample may end within quotes. A true fault is met again, and told with its line.
        }
        margin = last.isEmpty() ? 0 : least;
        return last.subList(margin, last.size());
    }

    /** {@return the next row's cells up to the last that is filled, or null at the end} */
    @Nullable
    List<String> next() throws IOException {
        blankLines = 0;
        firstLine = 0;
        List<String> cells = new ArrayList<>();
        if (records == null) {
            if (!nextLine()) {
                return null;
            }
            while (in.hasWord()) {
                cells.add(in.nextWord());
            }
            return cells;
        }
        try {
            if (!records.hasNext()) {
                return null;
            }
            records.next().forEach(cell -> cells.add(cell.replace('\u00A0', ' ').strip()));
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CSVException
                    ? new BadContentException(in.place(firstLine), "a quoted cell does not end with its quote")
                    : e.getCause();
        }
        if (dialect.delimiter() == ' ') {
            cells.removeIf(String::isEmpty);
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells.subList(Math.min(margin, emptyAtStart(cells)), cells.size());
    }

    /**
     * {@return the number that is alone on the next line} That spares a long column all strings. For any other line it
     * is NaN, and {@link #next} goes on from there.
     */
    double nextLoneNumber() throws IOException {
        if (!in.nextLine()) {
            return Double.NaN;
        }
        double number = in.loneNumber();
        if (Double.isNaN(number)) {
            in.restartLine();
            started = false;
        }
        return number;
    }

    /** {@return how many blank lines lie directly above the last row} */
    int blankLines() {
        return blankLines;
    }

    private static int emptyAtStart(List<String> cells) {
        int count = 0;
        while (count < cells.size() && cells.get(count).isEmpty()) {
            count++;
        }
        return count;
    }

    private boolean nextLine() throws IOException {
        boolean more = !started || in.nextLine();
        started = true;
        for (; more && !in.hasWord(); more = in.nextLine()) {
            blankLines += in.isBlankLine() ? 1 : 0;
        }
        return more;
    }

    /** Gives the parser one line at a time, so that the scanner stays on the line that an error is about. */
    private final class Lines extends Reader {
        private CharBuffer line = CharBuffer.allocate(0);

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            if (!line.hasRemaining()) {
                if (!nextLine()) {
                    return -1;
                }
                firstLine = firstLine == 0 ? in.line() : firstLine;
                in.restartLine();
                line = CharBuffer.wrap((in.rest() + "\n").toCharArray());
            }
            int count = Math.min(length, line.remaining());
            line.get(into, offset, count);
            return count;
        }

        @Override
        public void close() {}
    }
}
