package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pipekrylov.internal.solver.kernel.Term.Kind;

/**
 * Reads a pass's formulas, and follows them for one row to find what it stores and sums.
 *
 * <p>Where a hatted vector is its plain one, both start as the same term. What is assigned to the hatted name serves
 * the later formulas but is not stored, since the plain one's formula says the same.
 */
final class FormulaReader {
    private static final Set<String> KEYWORDS = Set.of("given", "let", "dot");

    final List<String> scalars = new ArrayList<>();
    final Map<String, Term> stores = new LinkedHashMap<>();

    /** The product that each sum adds up. */
    final Map<String, Term> products = new LinkedHashMap<>();

    private final Map<String, String> storage;
    private final Collection<String> sums;
    private final Term.Terms terms = new Term.Terms();
    private final Map<String, Term> values = new LinkedHashMap<>();
    private final Parser parser;

    /**
     * Reads all of a text.
     *
     * @param storage for each vector's name, the name under which it is stored
     * @param sums the names that dot products may have
     */
    FormulaReader(String text, Map<String, String> storage, Collection<String> sums) {
        this.storage = storage;
        this.sums = sums;
        storage.forEach((name, stored) -> values.put(name, terms.leaf(Kind.LOAD, stored)));
        parser = new Parser(
                text,
                Integer.MAX_VALUE,
                (number, line, cause) ->
                        new IllegalArgumentException("line " + number + " of a pass, \"" + line + "\": " + cause));
        while (parser.nextStatement()) {
            statement();
        }
    }

    static boolean isName(String word) {
        return Parser.isName(word) && !KEYWORDS.contains(word);
    }

    private void statement() {
        if (parser.takes("given")) {
            do {
                String name = newName();
                scalars.add(name);
                values.put(name, terms.leaf(Kind.SCALAR, name));
            } while (parser.takes(","));
        } else if (parser.takes("let")) {
            String name = newName();
            parser.expect("=");
            values.put(name, term(parser.expression()));
        } else {
            String name = parser.name();
            Expression value = parser.assigned(name);
            if (sums.contains(name)) {
                dot(name, value);
            } else {
                assignment(name, value);
            }
        }
    }

    private void dot(String name, Expression value) {
        if (!value.calls("dot") || value.operands().size() != 2) {
            throw parser.mistake("'" + name + "' is a sum, and takes one dot product, such as dot(r, r)");
        } else if (products.put(name, operation(Kind.MULTIPLY, value)) != null) {
            throw parser.mistake("'" + name + "' is summed twice");
        }
    }

    private void assignment(String name, Expression expression) {
        if (!storage.containsKey(name)) {
            throw parser.mistake(
                    expression.calls("dot")
                            ? "unknown sum '" + name + "'; the reductions have " + sums
                            : values.containsKey(name)
                                    ? "'" + name + "' is no vector, and cannot be assigned"
                                    : "unknown name '" + name + "'; the vectors are " + storage.keySet()
                                            + ", and 'let' names a value that is not stored");
        }
        Term value = term(expression);
        values.put(name, value);
        if (name.equals(storage.get(name))) {
            stores.put(name, value);
        }
    }

    private Term term(Expression value) {
        return switch (value.kind()) {
            case NAME -> valueOf(value.text());
            case NUMBER -> terms.leaf(Kind.CONSTANT, value.text());
            case NEGATE -> terms.of(Kind.MULTIPLY, terms.leaf(Kind.CONSTANT, "-1"), term(value.operand(0)));
            case ADD -> operation(Kind.ADD, value);
            case SUBTRACT -> operation(Kind.SUBTRACT, value);
            case MULTIPLY -> operation(Kind.MULTIPLY, value);
            case DIVIDE -> operation(Kind.DIVIDE, value);
            case CALL, CHOICE, LESS, GREATER ->
                throw parser.mistake("a formula may use + - * / and parentheses, but not " + value);
        };
    }

    private Term operation(Kind kind, Expression value) {
        return terms.of(kind, term(value.operand(0)), term(value.operand(1)));
    }

    private Term valueOf(String name) {
        Term value = values.get(name);
        if (value == null) {
            throw parser.mistake(
                    sums.contains(name)
                            ? "the sum '" + name + "' is known only after its reduction"
                            : "unknown name '" + name + "'; known are " + values.keySet()
                                    + ", and 'given' lists the scalars");
        }
        return value;
    }

    private String newName() {
        String name = parser.name();
        if (!isName(name)) {
            throw parser.mistake("expected a name, but found '" + name + "'");
        } else if (values.containsKey(name) || sums.contains(name)) {
            throw parser.mistake("the name '" + name + "' is taken");
        }
        return name;
    }
}
