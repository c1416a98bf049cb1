package org.pipekrylov.internal.files.market;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.Bzip2;

/** Writes Matrix Market text. Java prints a double with enough digits to read back exactly, in every locale. */
public final class MarketWriter {
    private static final int CHUNK = 1 << 16;

    /** The header and entries of one file. */
    @FunctionalInterface
    public interface Body {
        void writeTo(MarketWriter writer) throws IOException;
    }

    private final OutputStream out;
    private final StringBuilder text = new StringBuilder();

    private MarketWriter(OutputStream out) {
        this.out = out;
    }

    /** {@return what goes into a file} It is compressed if the name asks for that. */
    public static AtomicFile.Content content(Path file, Body body) {
        return plain -> {
            try (OutputStream out = compressed(file.toString().toLowerCase(Locale.ROOT), plain)) {
                MarketWriter writer = new MarketWriter(out);
                body.writeTo(writer);
                writer.drain();
            }
        };
    }

    /** Writes a matrix in compressed rows as a coordinate file. */
    public void matrix(
            int rows, int columns, IntUnaryOperator rowStart, IntUnaryOperator column, IntToDoubleFunction value)
            throws IOException {
        text.append("%%MatrixMarket matrix coordinate real general\n");
        text.append(rows)
                .append(' ')
                .append(columns)
                .append(' ')
                .append(rowStart.applyAsInt(rows))
                .append('\n');
        for (int i = 0; i < rows; i++) {
            for (int k = rowStart.applyAsInt(i); k < rowStart.applyAsInt(i + 1); k++) {
                text.append(i + 1).append(' ').append(column.applyAsInt(k) + 1).append(' ');
                value(value.applyAsDouble(k));
            }
        }
    }

    public void beginArray(int rows, int columns) {
        text.append("%%MatrixMarket matrix array real general\n");
        text.append(rows).append(' ').append(columns).append('\n');
    }

    /** Writes a line of an array file. */
    public void value(double value) throws IOException {
        text.append(value).append('\n');
        if (text.length() >= CHUNK) {
            drain();
        }
    }

    private void drain() throws IOException {
        out.write(text.toString().getBytes(StandardCharsets.US_ASCII));
        text.setLength(0);
    }

    private static OutputStream compressed(String name, OutputStream out) throws IOException {
        if (name.endsWith(".gz")) {
            return new GZIPOutputStream(out, CHUNK);
        }
        return name.endsWith(".bz2") ? Bzip2.compress(out) : out;
    }
}
