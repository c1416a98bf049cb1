package org.pipekrylov.internal.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads assembled Harwell-Boeing and Rutherford-Boeing files. The first keeps right-hand sides after the matrix, and
 * the second in a supplementary file. Both store sparse data by columns: pointers, then row indices, then values.
 */
final class BoeingReader {
    private static final Pattern LINE_COUNTS = Pattern.compile("\\h*\\d+(\\h+\\d+){3,4}\\h*");
    private static final Pattern MATRIX_TYPE = Pattern.compile("(?i)\\h*[a-z]{3}(\\h+\\d+){3}.*");
    private static final Pattern SUPPLEMENT =
            Pattern.compile("(?i)\\h*(?<type>[a-z]{3})[lrs ]?(?<layout>[sde ]?).{0,12}\\h(?<field>[rcip])"
                    + "\\h+(?<rows>\\d{1,14})\\h+(?<vectors>\\d{1,14})(?:\\h+(?<entries>\\d{1,14}))?\\h*");
    private static final String ELEMENTAL =
            "the data is elemental (unassembled finite elements), but only assembled matrices are supported";

    private final TextScanner in;
    private final Wanted wanted;

    private BoeingReader(TextScanner in, Wanted wanted) {
        this.in = in;
        this.wanted = wanted;
    }

    /** If a text begins with one of these headers: 1 if it has a title, and 0 if that line is blank. */
    static OptionalInt titleLines(String head) {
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
    static Triplets read(TextScanner in, int titleLines, Wanted wanted) throws IOException {
        BoeingReader reader = new BoeingReader(in, wanted);
        if (titleLines > 0) {
            reader.nextHeaderLine();
        }
        Matcher supplement = SUPPLEMENT.matcher(in.rest());
        return supplement.matches() ? reader.readSupplement(supplement) : reader.readMatrixFile();
    }

    private Triplets readMatrixFile() throws IOException {
        for (int k = 0; k < 4; k++) {
            in.count("line count");
        }
        boolean hasRightSides = in.hasWord() && in.count("line count") > 0;
        nextHeaderLine();
        String type = in.nextWord().toLowerCase(Locale.ROOT);
        Symmetry symmetry = symmetry(type);
        boolean pattern = type.charAt(0) == 'p';
        long rows = in.count("number of rows");
        long columns = in.count("number of columns");
        long entries = in.count("number of entries");
        if (wanted != Wanted.MATRIX && !hasRightSides && columns != 1) {
            throw in.error("the file holds a " + rows + " x " + columns + " matrix and no right-hand side");
        }
        boolean rightSide = wanted != Wanted.MATRIX && hasRightSides;
        Collector collector = rightSide
                ? new Collector(in, Symmetry.GENERAL, rows, 1, 0, 1)
                : new Collector(in, symmetry, rows, columns, entries, 1);
        nextHeaderLine();
        List<FortranFormat> formats = FortranFormat.readLine(in, rightSide && !pattern ? 4 : pattern ? 2 : 3);
        if (hasRightSides) {
            nextHeaderLine();
        }
        if (rightSide) {
            return readRightSide(formats, rows, columns, entries, pattern);
        }
        return readColumns(collector, formats.get(0), formats.get(1), formats.get(pattern ? 1 : 2), entries, pattern);
    }

    /** Starts on the fifth header line, and passes over the matrix. */
    private Triplets readRightSide(List<FortranFormat> formats, long rows, long columns, long entries, boolean pattern)
            throws IOException {
        // The type may have a blank among its three letters, as in "F X".
        String type = in.nextWord().toUpperCase(Locale.ROOT);
        while (in.hasWord() && Character.isLetter(in.rest().charAt(0))) {
            in.nextWord();
        }
        boolean sparse = type.startsWith("M");
        if (!sparse && !type.startsWith("F")) {
            throw in.error("the right-hand sides' type must begin with F or M, not " + Messages.quote(type));
        }
        long vectors = in.count("number of right-hand sides");
        long stored = sparse ? in.count("number of right-hand side entries") : 0;
        Collector collector = vectorCollector(rows, vectors, sparse, stored);
        new FortranBlock(in, formats.get(0), columns + 1, "column pointers").skip();
        new FortranBlock(in, formats.get(1), entries, "row indices").skip();
        if (!pattern) {
            new FortranBlock(in, formats.get(2), entries, "values").skip();
        }
        FortranFormat values = formats.get(formats.size() - 1);
        return sparse
                ? wantedColumns(readColumns(collector, formats.get(0), formats.get(1), values, stored, false))
                : readDense(collector, values, vectors);
    }

    private Triplets readSupplement(Matcher header) throws IOException {
        String type = header.group("type").toLowerCase(Locale.ROOT);
        if (wanted == Wanted.MATRIX || !List.of("rhs", "sln", "est").contains(type)) {
            throw in.error("this Rutherford-Boeing file holds supplementary data of type '" + type + "', not a "
                    + (wanted == Wanted.MATRIX ? "matrix" : "right-hand side, solution or estimate"));
        }
        if (header.group("field").equalsIgnoreCase("c")) {
            throw in.error(Banner.COMPLEX);
        }
        if (header.group("layout").equalsIgnoreCase("e")) {
            throw in.error(ELEMENTAL);
        }
        boolean sparse = type.equals("rhs") && header.group("layout").equalsIgnoreCase("s");
        boolean pattern = sparse && header.group("field").equalsIgnoreCase("p");
        long vectors = Long.parseLong(header.group("vectors"));
        long stored = header.group("entries") == null ? 0 : Long.parseLong(header.group("entries"));
        Collector collector = vectorCollector(Long.parseLong(header.group("rows")), vectors, sparse, stored);
        nextHeaderLine();
        List<FortranFormat> formats = FortranFormat.readLine(in, pattern ? 2 : sparse ? 3 : 1);
        return sparse
                ? wantedColumns(readColumns(
                        collector, formats.get(0), formats.get(1), formats.get(pattern ? 1 : 2), stored, pattern))
                : readDense(collector, formats.get(0), vectors);
    }

    private Collector vectorCollector(long rows, long vectors, boolean sparse, long stored) throws IOException {
        if (vectors < 1 || vectors > Limits.MAX_COUNT) {
            throw in.error("the number of vectors is " + vectors + ", but must be from 1 to " + Limits.MAX_COUNT);
        }
        long columns = sparse || wanted.several() ? vectors : 1;
        // The cast saturates where a product of longs would wrap.
        long entries = sparse ? stored : (long) ((double) rows * (double) columns);
        Collector collector = new Collector(in, Symmetry.GENERAL, rows, columns, entries, 1);
        if (wanted.several()) {
            collector.requireRoomForVectors((int) rows, (int) columns);
        }
        return collector;
    }

    private Triplets wantedColumns(Triplets all) {
        return wanted.several() ? all : all.keepFirstColumn();
    }

    private Triplets readDense(Collector collector, FortranFormat format, long vectors) throws IOException {
        Triplets triplets = collector.triplets();
        FortranBlock values = new FortranBlock(in, format, triplets.rows() * vectors, "vector elements");
        for (int j = 0; j < triplets.columns(); j++) {
            for (int i = 0; i < triplets.rows(); i++) {
                collector.addDense(i, j, values.value());
            }
        }
        return triplets;
    }

    private Triplets readColumns(
            Collector collector,
            FortranFormat pointerFormat,
            FortranFormat indexFormat,
            FortranFormat valueFormat,
            long entries,
            boolean pattern)
            throws IOException {
        Triplets triplets = collector.triplets();
        int[] start = readPointers(pointerFormat, triplets.columns(), entries);
        FortranBlock indices = new FortranBlock(in, indexFormat, entries, "row indices");
        int[] row = new int[0];
        for (int k = 0; k < entries; k++) {
            row = withRoom(row, k, entries);
            row[k] = in.checkedIndex("row index", indices.whole(), triplets.rows());
        }
        FortranBlock values = new FortranBlock(in, valueFormat, entries, "values");
        for (int j = 0; j < triplets.columns(); j++) {
            for (int k = start[j]; k < start[j + 1]; k++) {
                collector.add(row[k], j, pattern ? 1 : values.value());
            }
        }
        return triplets;
    }

    private int[] readPointers(FortranFormat format, int columns, long entries) throws IOException {
        FortranBlock pointers = new FortranBlock(in, format, columns + 1L, "column pointers");
        int[] start = new int[0];
        for (int j = 0; j <= columns; j++) {
            long pointer = pointers.whole();
            long least = j == columns ? entries + 1 : j == 0 ? 1 : start[j - 1] + 1L;
            if (pointer < least || pointer > (j == 0 ? 1 : entries + 1)) {
                throw in.error(
                        "column pointer " + (j + 1) + " is " + pointer + ", but the pointers must rise from 1 to "
                                + (entries + 1) + ", one more than the header's number of entries");
            }
            start = withRoom(start, j, columns + 1L);
            start[j] = (int) pointer - 1;
        }
        return start;
    }

    private static int[] withRoom(int[] array, int index, long most) {
        return index < array.length ? array : Arrays.copyOf(array, (int) Math.min(2L * index + 16, most));
    }

    private Symmetry symmetry(String type) throws BadContentException {
        if (type.charAt(0) == 'c') {
            throw in.error(Banner.COMPLEX);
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
