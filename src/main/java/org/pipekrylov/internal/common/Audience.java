package org.pipekrylov.internal.common;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Who reads a message. Its text marks a row as {@code {#0}}, counted from 0, and a setting as the command line has it:
 * {@code {--pc auto}}.
 */
public enum Audience {
    /** A programmer, who calls builder methods and counts from 0. */
    JAVA,
    /** A user of the commands, who gives flags and counts from 1, as files do. */
    COMMAND_LINE;

    private static final Pattern MARK = Pattern.compile("\\{(?:#(\\d+)|--([a-z-]+)(?: ([^{}]+))?)}");

    /** The builder methods that are not simply a flag's words joined. */
    private static final Map<String, String> METHODS = Map.of(
            "jitter",
            "jitterNanos",
            "pc",
            "preconditioner",
            "shift",
            "diagonalShift",
            "rtol",
            "tolerance",
            "atol",
            "absoluteTolerance",
            "latency",
            "latencyNanos",
            "reduction-latency",
            "reductionLatencyNanos",
            "interrupt-rate",
            "interruptions",
            "clock virtual",
            "virtualClock",
            "restarts off",
            "withoutRestarts");

    /** {@return the mark of a row or column, which is counted from 0} */
    public static String row(long index) {
        return "{#" + index + "}";
    }

    public String read(String marked) {
        return MARK.matcher(marked).replaceAll(mark -> Matcher.quoteReplacement(word(mark)));
    }

    private String word(MatchResult mark) {
        if (mark.group(1) != null) {
            return Long.toString(Long.parseLong(mark.group(1)) + (this == JAVA ? 0 : 1));
        } else if (this == COMMAND_LINE) {
            return mark.group().substring(1, mark.group().length() - 1);
        }
        String whole = METHODS.get(mark.group(2) + " " + mark.group(3));
        if (whole != null) {
            return whole + "()";
        }
        String method = METHODS.getOrDefault(
                mark.group(2), Pattern.compile("-(.)").matcher(mark.group(2)).replaceAll(letter -> letter.group(1)
                        .toUpperCase(Locale.ROOT)));
        return method + "("
                + Objects.requireNonNullElse(mark.group(3), "")
                        .toUpperCase(Locale.ROOT)
                        .replace('-', '_') + ")";
    }
}
