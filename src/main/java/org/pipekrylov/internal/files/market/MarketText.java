package org.pipekrylov.internal.files.market;

import java.nio.charset.StandardCharsets;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongToDoubleFunction;

/**
 * The text of a Matrix Market file, of which any thread can make any stretch of entries. Java prints a double with
 * enough digits to read back exactly, in every locale.
 */
public abstract class MarketText {
    private final String header;
    private final long entries;
    private final int longestLine;

    private MarketText(String header, long entries, int indexBytes) {
        this.header = header;
        this.entries = entries;
        longestLine = indexBytes + "-2.2250738585072014E-308\n".length();
    }

    /** {@return a coordinate file, for a matrix in compressed rows} */
    public static MarketText coordinate(
            int rows, int columns, IntUnaryOperator rowStart, IntUnaryOperator column, IntToDoubleFunction value) {
        int entries = rowStart.applyAsInt(rows);
        String sides = rows + " " + columns + " ";
        return new MarketText(
                "%%MatrixMarket matrix coordinate real general\n" + sides + entries + "\n", entries, sides.length()) {
            @Override
            void append(StringBuilder text, long from, long to) {
                int row = rowOf((int) from);
                for (int entry = (int) from; entry < to; entry++) {
                    while (rowStart.applyAsInt(row + 1) <= entry) {
                        row++;
                    }
                    appendLine(text, row, entry);
                }
            }

            private void appendLine(StringBuilder text, int row, int entry) {
                text.append(row + 1).append(' ');
                text.append(column.applyAsInt(entry) + 1).append(' ');
                text.append(value.applyAsDouble(entry)).append('\n');
            }

            private int rowOf(int entry) {
                int row = 0;
                for (int step = Integer.highestOneBit(rows); step > 0; step /= 2) {
                    row += row + step < rows && rowStart.applyAsInt(row + step) <= entry ? step : 0;
                }
                return row;
            }
        };
    }

    /** {@return an array file, for columns of one length} */
    public static MarketText array(double[][] columns) {
        int rows = columns[0].length;
        return array(rows, columns.length, entry -> columns[(int) (entry / rows)][(int) (entry % rows)]);
    }

    /** {@return an array file, given each value by its place, which counts down one column after another} */
    public static MarketText array(int rows, int columns, LongToDoubleFunction value) {
        return new MarketText(
                "%%MatrixMarket matrix array real general\n" + rows + " " + columns + "\n", (long) rows * columns, 0) {
            @Override
            void append(StringBuilder text, long from, long to) {
                for (long entry = from; entry < to; entry++) {
                    text.append(value.applyAsDouble(entry)).append('\n');
                }
            }
        };
    }

    final long entries() {
        return entries;
    }

    /** {@return the most bytes that an entry takes} */
    final int longestLine() {
        return longestLine;
    }

    /** {@return the entries from one up to another} The header goes with the first. */
    final byte[] bytes(long from, long to) {
        // Builders that were kept would be moved by the collector onto one cache line, which all workers then write.
        StringBuilder text = new StringBuilder(header.length() + longestLine * (int) (to - from));
        append(text.append(from == 0 ? header : ""), from, to);
        return text.toString().getBytes(StandardCharsets.ISO_8859_1);
    }

    abstract void append(StringBuilder text, long from, long to);
}
