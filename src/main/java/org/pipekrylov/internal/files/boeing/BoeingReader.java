package org.pipekrylov.internal.files.boeing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.boeing.BlockSequence.Run;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.EntryCollector;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Symmetry;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Reads assembled Harwell-Boeing and Rutherford-Boeing files. The first keeps right-hand sides after the matrix, and
 * the second in a supplementary file. Both store sparse data by columns: pointers, then row indices, then values.
 */
public final class BoeingReader {
    private static final Pattern LINE_COUNTS = Pattern.compile("\\h*\\d+(\\h+\\d+){3,4}\\h*");
    private static final Pattern MATRIX_TYPE = Pattern.compile("(?i)\\h*[a-z]{3}(\\h+\\d+){3}.*");
    private static final Pattern SUPPLEMENT =
            Pattern.compile("(?i)\\h*(?<type>[a-z]{3})[lrs ]?(?<layout>[sde ]?).{0,12}\\h(?<field>[rcip])"
                    + "\\h+(?<rows>\\d{1,14})\\h+(?<vectors>\\d{1,14})(?:\\h+(?<entries>\\d{1,14}))?\\h*");
    // The type may have a blank among its three letters, as in "F X".
    private static final Pattern RIGHT_SIDES = Pattern.compile("(?i)\\h*(?<layout>[fm])(?<extras>[a-z\\h]*)"
            + "\\h(?<vectors>\\d{1,14})(?:\\h+(?<entries>\\d{1,14}))?(?!\\S).*");
    private static final String ELEMENTAL =
            "the data is elemental (unassembled finite elements), but only assembled matrices are supported";

    private final TextScanner in;
    private final ReadTarget target;
    private final BlockSequence blocks;

    private BoeingReader(TextScanner in, ReadTarget target) {
        this.in = in;
        this.target = target;
        blocks = new BlockSequence(in);
    }

    /** If a text begins with one of these headers: 1 if it has a title, and 0 if that line is blank. */
    public static OptionalInt titleLines(String head) {
        List<String> lines = head.lines().filter(line -> !line.isBlank()).toList();
        for (int title = 0; title <= 1 && title + 1 < lines.size(); title++) {
            boolean matrix = LINE_COUNTS.matcher(lines.get(title)).matches()
                    && MATRIX_TYPE.matcher(lines.get(title + 1)).matches();
            boolean supplement = SUPPLEMENT.matcher(lines.get(title)).matches()
                    && lines.get(title + 1).contains("(");
            if (matrix || supplement) {
                return OptionalInt.of(title);
            }
        }
        return OptionalInt.empty();
    }

    /** Reads a file whose first line that is not blank is the scanner's. */
    public static Triplets read(TextScanner in, int titleLines, ReadTarget target) throws IOException {
        BoeingReader reader = new BoeingReader(in, target);
        if (titleLines > 0) {
            reader.nextHeaderLine();
        }
        Matcher supplement = SUPPLEMENT.matcher(in.rest());
        Triplets read = supplement.matches() ? reader.readSupplement(supplement) : reader.readMatrixFile();
        reader.blocks.finish();
        return target == ReadTarget.MATRIX || target.several() ? read : read.keepFirstColumn();
    }

    private Triplets readMatrixFile() throws IOException {
        in.count("line count");
        long pointerLines = in.count("line count");
        long indexLines = in.count("line count");
        long valueLines = in.count("line count");
        long rightSideLines = in.hasWord() ? in.count("line count") : 0;
        boolean hasRightSides = rightSideLines > 0;
        nextHeaderLine();
        String type = in.nextWord().toLowerCase(Locale.ROOT);
        Symmetry symmetry = symmetry(type);
        boolean pattern = type.charAt(0) == 'p';
        long rows = in.count("number of rows");
        long columns = in.count("number of columns");
        long entries = in.count("number of entries");
        if (target != ReadTarget.MATRIX && !hasRightSides && columns != 1) {
            throw in.error("the file holds a " + rows + " x " + columns + " matrix and no right-hand side");
        }
        boolean rightSide = target != ReadTarget.MATRIX && hasRightSides;
        EntryCollector collector = rightSide
                ? new EntryCollector(in, Symmetry.GENERAL, rows, 1, 0, 1)
                : new EntryCollector(in, symmetry, rows, columns, entries, 1);
        nextHeaderLine();
        List<FortranFormat> formats = FortranFormat.readLine(in, rightSide && !pattern ? 4 : pattern ? 2 : 3);
        List<Run> matrix = sparseRuns(formats.get(0), formats.get(1), formats.get(pattern ? 1 : 2), columns, entries);
        blocks.add(pointerLines, matrix.subList(0, 1));
        blocks.add(indexLines, matrix.subList(1, 2));
        if (!pattern || hasRightSides) {
            blocks.add(valueLines, pattern ? List.of() : matrix.subList(2, 3));
        }
        if (hasRightSides) {
            nextHeaderLine();
            Matcher header = RIGHT_SIDES.matcher(in.rest());
            blocks.add(rightSideLines, header.matches() ? rightSideRuns(header, formats, rows) : List.of());
            if (rightSide) {
                return readRightSides(header, rows, pattern ? 2 : 3);
            }
        }
        return readSparse(collector, entries, pattern);
    }

    private static List<Run> sparseRuns(
            FortranFormat pointers, FortranFormat indices, FortranFormat values, long columns, long entries) {
        return List.of(
                Run.ofIndices(pointers, columns + 1, "column pointers"),
                Run.ofIndices(indices, entries, "row indices"),
                Run.ofValues(values, entries, "values"));
    }

    /** The right-hand sides, and then any starting guesses and solutions, which are always full. */
    private static List<Run> rightSideRuns(Matcher header, List<FortranFormat> formats, long rows) {
        FortranFormat values = formats.get(formats.size() - 1);
        long vectors = count(header, "vectors");
        long elements = product(rows, vectors);
        List<Run> runs = new ArrayList<>(
                header.group("layout").equalsIgnoreCase("m")
                        ? sparseRuns(formats.get(0), formats.get(1), values, vectors, count(header, "entries"))
                        : List.of(Run.ofValues(values, elements, "right-hand side values")));
        String extras = header.group("extras").toUpperCase(Locale.ROOT);
        if (extras.contains("G")) {
            runs.add(Run.ofValues(values, elements, "starting guess values"));
        }
        if (extras.contains("X")) {
            runs.add(Run.ofValues(values, elements, "solution values"));
        }
        return runs;
    }

    /** Starts on the fifth header line, and passes over the matrix. It gives the guesses if those are wanted. */
    private Triplets readRightSides(Matcher header, long rows, int matrixBlocks) throws IOException {
        boolean sparse = header.matches() && header.group("layout").equalsIgnoreCase("m");
        if (!header.matches() || (sparse && header.group("entries") == null)) {
            throw in.error("the right-hand sides need a type that begins with F or M, their number and, for M, their"
                    + " number of entries, not " + FileErrors.quote(in.rest().strip()));
        }
        long stored = count(header, "entries");
        boolean guesses = target == ReadTarget.GUESSES && header.group("extras").matches("(?i).*g.*");
        EntryCollector collector = vectorCollector(rows, count(header, "vectors"), sparse && !guesses, stored);
        int rightSideBlocks = sparse ? 3 : 1;
        for (int k = 0; k < matrixBlocks + (guesses ? rightSideBlocks : 0); k++) {
            blocks.next();
        }
        if (sparse && !guesses) {
            return readSparse(collector, stored, false);
        }
        FortranBlock values = blocks.next();
        Triplets read = readDense(collector, values);
        if (read.columns() > 1 && values.isRagged() && header.group("extras").matches("(?i).*[gx].*")) {
            throw in.error("the right-hand sides do not keep to their format, so they may alternate with the guesses or"
                    + " solutions; write them as one block, or as a Matrix Market array");
        }
        return read;
    }

    private Triplets readSupplement(Matcher header) throws IOException {
        String type = header.group("type").toLowerCase(Locale.ROOT);
        if (target == ReadTarget.MATRIX || !List.of("rhs", "sln", "est").contains(type)) {
            throw in.error("this Rutherford-Boeing file holds supplementary data of type '" + type + "', not a "
                    + (target == ReadTarget.MATRIX ? "matrix" : "right-hand side, solution or estimate"));
        }
        if (header.group("field").equalsIgnoreCase("c")) {
            throw in.error(FileErrors.COMPLEX);
        }
        if (header.group("layout").equalsIgnoreCase("e")) {
            throw in.error(ELEMENTAL);
        }
        boolean sparse = type.equals("rhs") && header.group("layout").equalsIgnoreCase("s");
        boolean pattern = sparse && header.group("field").equalsIgnoreCase("p");
        long rows = count(header, "rows");
        long vectors = count(header, "vectors");
        long stored = count(header, "entries");
        EntryCollector collector = vectorCollector(rows, vectors, sparse, stored);
        nextHeaderLine();
        List<FortranFormat> formats = FortranFormat.readLine(in, pattern ? 2 : sparse ? 3 : 1);
        if (!sparse) {
            blocks.add(Run.ofValues(formats.get(0), product(rows, vectors), "vector elements"));
            return readDense(collector, blocks.next());
        }
        sparseRuns(formats.get(0), formats.get(1), formats.get(pattern ? 1 : 2), vectors, stored)
                .subList(0, pattern ? 2 : 3)
                .forEach(blocks::add);
        return readSparse(collector, stored, pattern);
    }

    private static long count(Matcher header, String group) {
        return header.group(group) == null ? 0 : Long.parseLong(header.group(group));
    }

    /** The cast saturates where a product of longs would wrap. */
    private static long product(long rows, long columns) {
        return (long) ((double) rows * (double) columns);
    }

    private EntryCollector vectorCollector(long rows, long vectors, boolean sparse, long stored) throws IOException {
        if (vectors < 1 || vectors > SizeLimits.MAX_COUNT) {
            throw in.error("the number of vectors is " + vectors + ", but must be from 1 to " + SizeLimits.MAX_COUNT);
        }
        long columns = sparse || target.several() ? vectors : 1;
        long entries = sparse ? stored : product(rows, columns);
        EntryCollector collector = new EntryCollector(in, Symmetry.GENERAL, rows, columns, entries, 1);
        if (target.several()) {
            collector.requireRoomForVectors((int) rows, (int) columns);
        }
        return collector;
    }

    private static Triplets readDense(EntryCollector collector, FortranBlock values) throws IOException {
        Triplets triplets = collector.triplets();
        for (int j = 0; j < triplets.columns(); j++) {
            for (int i = 0; i < triplets.rows(); i++) {
                collector.addDense(i, j, values.value());
            }
        }
        return triplets;
    }

    private Triplets readSparse(EntryCollector collector, long entries, boolean pattern) throws IOException {
        Triplets triplets = collector.triplets();
        try (IndexBuffer lengths = new IndexBuffer(in.sink() != null);
                IndexBuffer rows = new IndexBuffer(in.sink() != null)) {
            readPointers(triplets.columns(), entries, lengths);
            FortranBlock indices = blocks.next();
            for (long k = 0; k < entries; k++) {
                rows.add(in.checkedIndex("row index", indices.whole(), triplets.rows()));
            }
            lengths.rewind();
            rows.rewind();
            FortranBlock values = pattern ? null : blocks.next();
            for (int j = 0; j < triplets.columns(); j++) {
                for (int left = lengths.next(); left > 0; left--) {
                    collector.add(rows.next(), j, values == null ? 1 : values.value());
                }
            }
        }
        return triplets;
    }

    /** Turns the pointers into each column's length. */
    private void readPointers(int columns, long entries, IndexBuffer lengths) throws IOException {
        FortranBlock pointers = blocks.next();
        long last = 1;
        for (int j = 0; j <= columns; j++) {
            long pointer = pointers.whole();
            long least = j == columns ? entries + 1 : last;
            if (pointer < least || pointer > (j == 0 ? 1 : entries + 1)) {
                throw in.error(
                        "column pointer " + (j + 1) + " is " + pointer + ", but the pointers must rise from 1 to "
                                + (entries + 1) + ", one more than the header's number of entries");
            }
            if (j > 0) {
                lengths.add(Math.toIntExact(pointer - last));
            }
            last = pointer;
        }
    }

    private Symmetry symmetry(String type) throws BadContentException {
        if (type.charAt(0) == 'c') {
            throw in.error(FileErrors.COMPLEX);
        }
        if (type.charAt(2) == 'e') {
            throw in.error(ELEMENTAL);
        }
        if (type.charAt(0) == 'q') {
            throw in.error("type '" + type + "' keeps its values in another file, which is not supported");
        }
        if (!type.matches("[rip][urshz]a")) {
            throw in.error("the matrix type '" + type + "' is unknown; expected one such as RUA or RSA");
        }
        return switch (type.charAt(1)) {
            case 's', 'h' -> Symmetry.SYMMETRIC;
            case 'z' -> Symmetry.SKEW;
            default -> Symmetry.GENERAL;
        };
    }

    private void nextHeaderLine() throws IOException {
        if (!in.nextFilledLine()) {
            throw in.error("the file ends inside its header");
        }
    }
}
