package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pipekrylov.internal.solver.kernel.Term.Kind;

/**
 * Reads a pass's formulas, and follows them for one row to find what it stores and sums.
 *
 * <p>Where a hatted vector is its plain one, both start as the same term. What is assigned to the hatted name serves
 * the later formulas but is not stored, since the plain one's formula says the same.
 */
final class FormulaParser {
    private static final Pattern TOKEN =
            Pattern.compile("\\s*([A-Za-z_]\\w*|(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?|[+-]=|\\S)");
    private static final Pattern LINE_END = Pattern.compile("\\R");
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");
    private static final Set<String> KEYWORDS = Set.of("given", "let", "dot");
    private static final String END = "";

    final List<String> scalars = new ArrayList<>();
    final Map<String, Term> stores = new LinkedHashMap<>();

    /** The product that each sum adds up. */
    final Map<String, Term> products = new LinkedHashMap<>();

    private final Map<String, String> storage;
    private final Collection<String> sums;
    private final Term.Terms terms = new Term.Terms();
    private final Map<String, Term> values = new LinkedHashMap<>();
    private final Deque<String> tokens = new ArrayDeque<>();
    private int lineNumber;
    private String line = "";

    /**
     * Reads all of a text.
     *
     * @param storage for each vector's name, the name under which it is stored
     * @param sums the names that dot products may have
     */
    FormulaParser(String text, Map<String, String> storage, Collection<String> sums) {
        this.storage = storage;
        this.sums = sums;
        storage.forEach((name, stored) -> values.put(name, terms.leaf(Kind.LOAD, stored)));
        for (String each : LINE_END.split(text, -1)) {
            lineNumber++;
            int comment = each.indexOf("//");
            line = comment < 0 ? each : each.substring(0, comment);
            for (String statement : line.split(";", -1)) {
                for (Matcher token = TOKEN.matcher(statement); token.find(); ) {
                    tokens.add(token.group(1));
                }
                if (!tokens.isEmpty()) {
                    statement();
                    expect(END);
                }
            }
        }
    }

    static boolean isName(String word) {
        return NAME.matcher(word).matches() && !KEYWORDS.contains(word);
    }

    private void statement() {
        if (takes("given")) {
            do {
                String name = newName();
                scalars.add(name);
                values.put(name, terms.leaf(Kind.SCALAR, name));
            } while (takes(","));
        } else if (takes("let")) {
            String name = newName();
            expect("=");
            values.put(name, sum());
        } else if (sums.contains(tokens.peek())) {
            dot(next());
        } else {
            assignment(next());
        }
    }

    private void dot(String name) {
        for (String token : List.of("=", "dot", "(")) {
            expect(token);
        }
        Term left = sum();
        expect(",");
        Term product = terms.of(Kind.MULTIPLY, left, sum());
        expect(")");
        if (products.put(name, product) != null) {
            throw mistake("'" + name + "' is summed twice");
        }
    }

    private void assignment(String name) {
        if (!storage.containsKey(name)) {
            throw mistake(
                    tokens.contains("dot")
                            ? "unknown sum '" + name + "'; the reductions have " + sums
                            : values.containsKey(name)
                                    ? "'" + name + "' is no vector, and cannot be assigned"
                                    : "unknown name '" + name + "'; the vectors are " + storage.keySet()
                                            + ", and 'let' names a value that is not stored");
        }
        Term value;
        if (takes("+=")) {
            value = terms.of(Kind.ADD, valueOf(name), sum());
        } else if (takes("-=")) {
            value = terms.of(Kind.SUBTRACT, valueOf(name), sum());
        } else {
            expect("=");
            value = sum();
        }
        values.put(name, value);
        if (name.equals(storage.get(name))) {
            stores.put(name, value);
        }
    }

    private Term sum() {
        Term sum = product();
        while ("+".equals(tokens.peek()) || "-".equals(tokens.peek())) {
            sum = terms.of(next().equals("+") ? Kind.ADD : Kind.SUBTRACT, sum, product());
        }
        return sum;
    }

    private Term product() {
        Term product = factor();
        while ("*".equals(tokens.peek()) || "/".equals(tokens.peek())) {
            product = terms.of(next().equals("*") ? Kind.MULTIPLY : Kind.DIVIDE, product, factor());
        }
        return product;
    }

    private Term factor() {
        String token = next();
        if (token.equals("(")) {
            Term inner = sum();
            expect(")");
            return inner;
        } else if (token.equals("-")) {
            return terms.of(Kind.MULTIPLY, terms.leaf(Kind.CONSTANT, "-1"), factor());
        } else if (isName(token)) {
            return valueOf(token);
        } else if (token.matches("\\.?\\d.*")) {
            return terms.leaf(Kind.CONSTANT, token);
        }
        throw mistake("expected a name or a number, but found " + quoted(token));
    }

    private Term valueOf(String name) {
        Term value = values.get(name);
        if (value == null) {
            throw mistake(
                    sums.contains(name)
                            ? "the sum '" + name + "' is known only after its reduction"
                            : "unknown name '" + name + "'; known are " + values.keySet()
                                    + ", and 'given' lists the scalars");
        }
        return value;
    }

    private String newName() {
        String name = next();
        if (!isName(name)) {
            throw mistake("expected a name, but found " + quoted(name));
        } else if (values.containsKey(name) || sums.contains(name)) {
            throw mistake("the name '" + name + "' is taken");
        }
        return name;
    }

    private String next() {
        return Objects.requireNonNullElse(tokens.poll(), END);
    }

    private boolean takes(String token) {
        return token.equals(tokens.peek()) && tokens.poll() != null;
    }

    private void expect(String token) {
        String found = next();
        if (!found.equals(token)) {
            throw mistake("expected " + quoted(token) + ", but found " + quoted(found));
        }
    }

    private static String quoted(String token) {
        return token.equals(END) ? "the end of the formula" : "'" + token + "'";
    }

    private IllegalArgumentException mistake(String what) {
        return new IllegalArgumentException("line " + lineNumber + " of a pass, \"" + line.strip() + "\": " + what);
    }
}
