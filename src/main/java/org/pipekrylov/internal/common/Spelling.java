package org.pipekrylov.internal.common;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Finds what a mistyped word was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** {@return a question that names the one of some words that was meant, or an empty string if none is near} */
    public static String suggestion(String typed, Collection<String> words) {
        String word = typed.toLowerCase(Locale.ROOT);
        return Synonyms.among(words, typed)
                .or(() -> words.stream()
                        .filter(each -> !each.equals(typed))
                        .filter(each -> distance(word, each) <= 1 + word.length() / 8
                                || (word.length() > 4 && each.startsWith(word)))
                        .min(Comparator.<String>comparingInt(each -> distance(word, each))
                                .thenComparing(Comparator.naturalOrder())))
                .map(each -> "; did you mean " + each + "?")
                .orElse("");
    }

    /**
     * {@return the constant of an enum that a word names, in any case} If none does, the error lists them, and then an
     * alternative.
     */
    public static <E> E named(Class<E> type, String text, String alternative) {
        List<String> names = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
                .toList();
        int found = names.indexOf(text.strip().toLowerCase(Locale.ROOT));
        if (found < 0) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not one of " + String.join(", ", names) + alternative + suggestion(text, names));
        }
        return type.getEnumConstants()[found];
    }

    /** Counts the letters added, dropped, changed, or exchanged with the next. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                edits[i][j] = i == 0 || j == 0
                        ? i + j
                        : Math.min(
                                Math.min(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
