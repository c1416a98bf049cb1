package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.kernel.Expression.Kind;

/**
 * Reads the syntax that passes and methods' texts share. A statement ends at a semicolon, or at the end of a line whose
 * last token is no comma. A comment runs from {@code //} to the end of its line. What the statements mean is the
 * caller's business.
 */
public final class Parser {
    private static final String NAME_SYNTAX = "[\\p{L}_][\\p{L}\\p{N}\\p{M}_]*+";
    private static final Pattern NAME = Pattern.compile(NAME_SYNTAX);
    private static final Pattern TOKEN = Pattern.compile(
            NAME_SYNTAX + "|(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?|[+-]=|[^\\s\\p{Zs}\\uFEFF]");
    private static final Pattern LINE_END = Pattern.compile("\\R");
    private static final String END = ";";
    private static final int LONGEST_QUOTE = 40;

    /** Makes the exception for a mistake. */
    public interface Mistakes {
        IllegalArgumentException at(int lineNumber, String line, String cause);
    }

    private record Token(String text, int line) {}

    private final List<String> lines = new ArrayList<>();
    private final List<Token> tokens = new ArrayList<>();
    private final Mistakes mistakes;
    private final int longestExpression;
    private int next;
    private int expressionStart;
    private int line = 1;

    /** Takes a text, in which no expression may have more than so many tokens. That bounds every recursion on them. */
    public Parser(String text, int longestExpression, Mistakes mistakes) {
        this.mistakes = mistakes;
        this.longestExpression = longestExpression;
        for (String each : LINE_END.split(text, -1)) {
            int comment = each.indexOf("//");
            String code = comment < 0 ? each : each.substring(0, comment);
            lines.add(code);
            for (Matcher token = TOKEN.matcher(code); token.find(); ) {
                tokens.add(new Token(token.group(), lines.size()));
            }
            if (!tokens.isEmpty() && !tokens.get(tokens.size() - 1).text.equals(",")) {
                tokens.add(new Token(END, lines.size()));
            }
        }
    }

    public static boolean isName(String word) {
        return NAME.matcher(word).matches();
    }

    /** {@return whether there is another statement} The last one must have been read to its end. */
    public boolean nextStatement() {
        if (next > 0) {
            expect(END);
        }
        while (next < tokens.size() && peek(0).equals(END)) {
            next++;
        }
        line = next < tokens.size() ? tokens.get(next).line : line;
        return next < tokens.size();
    }

    /** {@return the line of the token that was read last, or at first that of the statement} */
    public int line() {
        return line;
    }

    /** {@return the token that follows so many others, without reading it} */
    public String peek(int ahead) {
        return next + ahead < tokens.size() ? tokens.get(next + ahead).text : END;
    }

    /** {@return whether a token comes next} If so it is read. */
    public boolean takes(String token) {
        boolean found = peek(0).equals(token);
        if (found) {
            read();
        }
        return found;
    }

    public void expect(String token) {
        if (!takes(token)) {
            throw unexpected(quoted(token), read());
        }
    }

    public String name() {
        String name = read();
        if (!isName(name)) {
            throw unexpected("a name", name);
        }
        return name;
    }

    /** {@return the value that follows an equals sign} That of {@code +=} and {@code -=} includes the target's. */
    public Expression assigned(String target) {
        if (takes("+=")) {
            return Expression.of(Kind.ADD, Expression.name(target), expression());
        } else if (takes("-=")) {
            return Expression.of(Kind.SUBTRACT, Expression.name(target), expression());
        }
        expect("=");
        return expression();
    }

    public Expression expression() {
        expressionStart = next;
        return choice();
    }

    public IllegalArgumentException mistake(String cause) {
        return mistakeAt(line, cause);
    }

    public IllegalArgumentException mistakeAt(int lineNumber, String cause) {
        return mistakes.at(lineNumber, lines.get(lineNumber - 1).strip(), cause);
    }

    private Expression choice() {
        Expression value = sum();
        Kind comparison = takesEither(Kind.LESS, Kind.GREATER);
        if (comparison != null) {
            value = Expression.of(comparison, value, sum());
        }
        if (!takes("?")) {
            return value;
        }
        Expression ifSo = choice();
        expect(":");
        return Expression.of(Kind.CHOICE, value, ifSo, choice());
    }

    private Expression sum() {
        Expression sum = product();
        for (Kind kind; (kind = takesEither(Kind.ADD, Kind.SUBTRACT)) != null; ) {
            sum = Expression.of(kind, sum, product());
        }
        return sum;
    }

    private Expression product() {
        Expression product = factor();
        for (Kind kind; (kind = takesEither(Kind.MULTIPLY, Kind.DIVIDE)) != null; ) {
            product = Expression.of(kind, product, factor());
        }
        return product;
    }

    private Expression factor() {
        String token = read();
        if (next - expressionStart > longestExpression) {
            throw mistake("an expression may have " + longestExpression + " names, numbers and signs; split this one");
        } else if (token.equals("(")) {
            Expression inner = choice();
            expect(")");
            return inner;
        } else if (token.equals("-")) {
            return Expression.of(Kind.NEGATE, factor());
        } else if (isName(token)) {
            return takes("(") ? call(token) : Expression.name(token);
        } else if (!isNumber(token)) {
            throw unexpected("a name or a number", token);
        }
        return Expression.number(token);
    }

    private Expression call(String function) {
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(choice());
        } while (takes(","));
        expect(")");
        return new Expression(Kind.CALL, function, arguments);
    }

    private @Nullable Kind takesEither(Kind one, Kind other) {
        return takes(one.symbol) ? one : takes(other.symbol) ? other : null;
    }

    private String read() {
        String token = peek(0);
        if (next < tokens.size()) {
            line = tokens.get(next++).line;
        }
        return token;
    }

    private IllegalArgumentException unexpected(String wanted, String found) {
        return mistake("expected " + wanted + ", but found " + quoted(found));
    }

    private static boolean isNumber(String token) {
        char digit = token.charAt(token.length() > 1 && token.charAt(0) == '.' ? 1 : 0);
        return digit >= '0' && digit <= '9';
    }

    private static String quoted(String token) {
        int first = token.codePointAt(0);
        if (token.equals(END)) {
            return "the end of the formula";
        } else if ((first < ' ' || first > '~') && !isName(token)) {
            // Such as a dash that looks like a minus sign.
            return String.format("the character U+%04X", first);
        }
        return "'" + (token.length() > LONGEST_QUOTE ? token.substring(0, LONGEST_QUOTE) + "..." : token) + "'";
    }
}
