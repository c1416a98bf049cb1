package org.pipekrylov.internal.files.market;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.Symmetry;
import org.pipekrylov.internal.files.text.TextScanner;

/** The first line of a Matrix Market file. */
public record Banner(boolean vector, boolean coordinate, boolean pattern, Symmetry symmetry) {
    public static final String EXAMPLE = "%%MatrixMarket matrix coordinate real general";

    private static final String MARK = "matrixmarket";
    private static final List<String> SYMMETRIES = List.of("general", "skew-symmetric", "symmetric", "hermitian");

    /** Whether a line is a banner, and not just a comment that mentions the format. */
    public static boolean begins(String line) {
        List<String> words = words(line);
        return words.get(0).equals(MARK)
                && (line.strip().startsWith("%%")
                        || (words.size() > 1 && List.of("matrix", "vector").contains(words.get(1))));
    }

    /** Parses the scanner's line. */
    static Banner parse(TextScanner in) throws BadContentException {
        List<String> words = new ArrayList<>(words(in.rest()));
        if (words.contains("complex")) {
            throw in.error(FileErrors.COMPLEX);
        }
        // A missing field leaves no doubt: a line of a pattern or of complex values would not pass for a real one.
        if (words.size() > 3
                && SYMMETRIES.contains(words.get(3))
                && (words.size() == 4 || words.get(4).startsWith("%"))) {
            words.add(3, "real");
        }
        if (words.size() < 5) {
            throw in.error("the banner must give the object, format, field and symmetry, as in '" + EXAMPLE + "'");
        }
        boolean vector = choice(in, "object", words.get(1), "matrix", "vector") == 1;
        boolean coordinate = choice(in, "format", words.get(2), "coordinate", "array") == 0;
        boolean pattern =
                choice(in, "field", words.get(3), "pattern", "real", "double", "integer", "unsigned-integer") == 0;
        Symmetry symmetry =
                switch (choice(in, "symmetry", words.get(4), SYMMETRIES.toArray(String[]::new))) {
                    case 0 -> Symmetry.GENERAL;
                    case 1 -> Symmetry.SKEW;
                    default -> Symmetry.SYMMETRIC;
                };
        if (pattern && !coordinate) {
            throw in.error("an array lists values, so its field cannot be 'pattern'");
        }
        if (words.size() > 5 && !words.get(5).startsWith("%")) {
            throw in.error("the banner has an unknown word after the symmetry: " + FileErrors.quote(words.get(5)));
        }
        return new Banner(vector, coordinate, pattern, symmetry);
    }

    private static List<String> words(String line) {
        StringBuilder spaced = new StringBuilder();
        for (char c : line.toLowerCase(Locale.ROOT).toCharArray()) {
            boolean blank = c <= ' ' || Character.isSpaceChar(c);
            if (!blank && (c != '%' || !spaced.isEmpty())) {
                spaced.append(c);
            } else if (!spaced.isEmpty() && spaced.charAt(spaced.length() - 1) != ' ') {
                spaced.append(' ');
            }
        }
        return List.of(spaced.toString().strip().split(" ", -1));
    }

    private static int choice(TextScanner in, String what, String word, String... known) throws BadContentException {
        int index = List.of(known).indexOf(word);
        if (index < 0) {
            throw in.error("the banner's " + what + " is " + FileErrors.quote(word) + ", but must be one of "
                    + String.join(", ", known));
        }
        return index;
    }
}
