package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.kernel.Parser;
import org.pipekrylov.internal.solver.notation.Clause.Role;

/** Reads a method's text. Its words, such as {@code start}, may be names too: an equals sign after one tells. */
public final class ProgramReader {
    private static final int LONGEST_EXPRESSION = 400;
    private static final int MOST_CLAUSES = 5000;
    private static final int MOST_PARAMETERS = 100;
    private static final int LONGEST_TEXT = 256 << 10;

    private final Parser parser;
    private final List<Clause> clauses = new ArrayList<>();
    private final Map<String, Double> parameters = new LinkedHashMap<>();
    private boolean symmetric;
    private boolean parsed;

    /** The role that the last statement passes on to the rest of its line. */
    private Role inherited = Role.LOOP;

    private int inheritedOn;

    private ProgramReader(String source, String text) {
        parser = new Parser(
                text,
                LONGEST_EXPRESSION,
                (number, line, cause) -> new IllegalArgumentException(
                        source + ", line " + number + ": " + cause + (parsed ? "" : Habits.advice(line))));
    }

    /**
     * {@return the method that a text states} A mistake throws {@link IllegalArgumentException}, which names its line.
     *
     * @param source what messages call the text
     */
    public static Program read(String source, String text) {
        if (text.length() > LONGEST_TEXT) {
            throw new IllegalArgumentException(source + " has more than " + LONGEST_TEXT + " characters");
        }
        return new ProgramReader(source, text).program();
    }

    private Program program() {
        while (parser.nextStatement()) {
            statement();
        }
        parsed = true;
        Lowering lowering = new Lowering(parser, clauses, parameters.keySet());
        Program program = new Program(lowering.start, lowering.loop, lowering.vectors, parameters, symmetric);
        new ProgramRules(program, lowering::mistakeAt, parser::mistake).check();
        return program;
    }

    private void statement() {
        if (takesWord("version")) {
            Expression version = parser.expression();
            if (!version.toString().equals(String.valueOf(Program.VERSION))) {
                throw parser.mistake(
                        "this release reads version " + Program.VERSION + " of the notation, not " + version);
            }
        } else if (takesWord("requires")) {
            parser.expect("symmetric");
            symmetric = true;
        } else if (takesWord("parameter")) {
            do {
                parameter();
            } while (parser.takes(","));
        } else if (takesWord("start")) {
            assignments(Role.START);
        } else if (takesWord("replace")) {
            assignments(Role.REPLACE);
        } else if (takesWord("begin")) {
            if (!Parser.isName(parser.peek(0))) {
                throw parser.mistake("begin takes its dot products, as in: begin qy = dot(q, y), yy = dot(y, y)");
            }
            assignments(Role.BEGIN);
        } else if (takesWord("end")) {
            boolean lagNext = parser.peek(0).equals("after")
                    && Character.isDigit(parser.peek(1).charAt(0));
            String sum = Parser.isName(parser.peek(0)) && !lagNext ? parser.name() : "";
            add(Role.END, sum, parser.takes("after") ? parser.expression() : Expression.name(Clause.USUAL_LAG));
        } else if (takesWord("check")) {
            add(Role.CHECK, "", parser.expression());
        } else {
            assignments(parser.line() == inheritedOn ? inherited : Role.LOOP);
        }
    }

    private boolean takesWord(String word) {
        return !parser.peek(1).endsWith("=") && parser.takes(word);
    }

    private void parameter() {
        String name = target();
        parser.expect("=");
        Expression value = parser.expression();
        boolean negative = value.kind() == Expression.Kind.NEGATE;
        Expression size = negative ? value.operand(0) : value;
        if (size.kind() != Expression.Kind.NUMBER || Double.isInfinite(Double.parseDouble(size.text()))) {
            throw parser.mistake("a parameter's default is a number, not " + value);
        } else if (List.of(Program.SOLUTION, Program.RESIDUAL, Program.SHADOW).contains(name)) {
            throw parser.mistake(name + " is a vector, and cannot be a parameter");
        } else if (parameters.size() == MOST_PARAMETERS) {
            throw parser.mistake("a method may have " + MOST_PARAMETERS + " parameters");
        } else if (parameters.put(name, (negative ? -1 : 1) * Double.parseDouble(size.text())) != null) {
            throw parser.mistake("the parameter " + name + " is declared twice");
        }
    }

    private void assignments(Role first) {
        Role role = first;
        do {
            String name = target();
            add(role, name, parser.assigned(name));
            role = role == Role.BEGIN ? Role.BEGIN_ALSO : role;
        } while (parser.takes(","));
        inherited = role == Role.BEGIN_ALSO ? Role.LOOP : role;
        inheritedOn = parser.line();
    }

    private String target() {
        String name = parser.name();
        if (Names.isKeyword(name)) {
            throw parser.mistake("'" + name + "' has a meaning of its own, and cannot be assigned");
        }
        return name;
    }

    private void add(Role role, String name, Expression value) {
        if (clauses.size() == MOST_CLAUSES) {
            throw parser.mistake("a method may have " + MOST_CLAUSES + " statements");
        }
        clauses.add(new Clause(parser.line(), role, name, value));
    }
}
