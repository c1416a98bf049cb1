package org.pipekrylov.internal.solver.notation;

/** Advice for those who write a method as a book or another language does. */
final class Habits {
    /** A line that shows a habit, and what to write instead. The first that matches counts. */
    private static final String[][] ADVICE = {
        {"[#%].*|.*\\s[#%].*", "a comment starts with //"},
        {"(for|while|until|if|do|repeat)\\b.*", "a text holds one iteration, with no loop or test around it"},
        {"(package|import|public|class)\\b.*", "this is Java, and not a method's text"},
        {".*[\\u2010-\\u2015\\u2212].*", "type a minus sign as -"},
        {".*('|\\^|\\bnorm\\().*", "a dot product is dot(a, b), and a squared norm dot(r, r)"},
        {".*[-+*/=]\\s*\\(\\w+\\s*,.*", "a dot product is dot(a, b)"},
        {".*=[^;]*\\w\\s+[\\w(].*", "a multiple needs a *, as in alpha * p"}
    };

    private static final int LONGEST_LINE = 200;

    private Habits() {}

    /** {@return a clause to end the message about a mistake in a line's syntax, or an empty string} */
    static String advice(String line) {
        for (String[] habit : ADVICE) {
            if (line.length() <= LONGEST_LINE && line.matches(habit[0])) {
                return "; " + habit[1];
            }
        }
        return "";
    }
}
