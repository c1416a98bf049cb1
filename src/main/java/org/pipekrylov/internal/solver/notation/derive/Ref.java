package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.notation.Operator;

/**
 * A value of the classical method: a word of operators, applied to what a recurrence gives in some iteration. In
 * BiCGStab, s is the word AM on p.
 *
 * @param node the place of that recurrence among the {@link Recurrences}
 * @param word a letter for each operator, the last to be applied first; empty for a scalar
 * @param at the iteration, counted from that of whatever refers to it
 */
record Ref(int node, String word, int at) {
    private static final Operator[] OPERATORS = Operator.values();

    static String letter(Operator operator) {
        return String.valueOf((char) ('0' + operator.ordinal()));
    }

    /** {@return the operators of a word, in the order in which they are applied} */
    static List<Operator> operators(String word) {
        List<Operator> operators = new ArrayList<>();
        for (int place = word.length() - 1; place >= 0; place--) {
            operators.add(OPERATORS[word.charAt(place) - '0']);
        }
        return operators;
    }

    /** {@return a word applied to a name, as a text has it} */
    static String applied(String word, String name) {
        String text = name;
        for (Operator operator : operators(word)) {
            text = operator + "(" + text + ")";
        }
        return text;
    }

    /** {@return the operator that is applied last} */
    Operator outermost() {
        return OPERATORS[word.charAt(0) - '0'];
    }

    /** {@return the vector to which the outermost operator is applied} */
    Ref inner() {
        return new Ref(node, word.substring(1), at);
    }

    /** {@return the word that makes this vector from a shorter one on the same recurrence} */
    String wordOn(Ref source) {
        return word.substring(0, word.length() - source.word.length());
    }

    Ref under(String outerWord) {
        return new Ref(node, outerWord.concat(word), at);
    }

    Ref in(int iteration) {
        return iteration == at ? this : new Ref(node, word, iteration);
    }

    /** The search hashes little else, and a record's own methods are slow until they are compiled. */
    @Override
    public int hashCode() {
        return (word.hashCode() * 31 + at) * 257 + node;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ref that && node == that.node && at == that.at && word.equals(that.word);
    }
}
