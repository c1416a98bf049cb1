package org.pipekrylov.internal.testbed.report.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;

/** Numbers as people read them, the same in every locale. */
public final class Format {
    /** Stands for a value that does not exist. */
    public static final String ABSENT = "-";

    private Format() {}

    public static String time(double nanos) {
        double rounded = significant(nanos, 3).doubleValue();
        if (rounded == 0) {
            return "0";
        } else if (rounded < 1e3) {
            return digits(rounded) + " ns";
        } else if (rounded < 1e6) {
            return digits(rounded / 1e3) + " us";
        }
        return rounded < 1e9 ? digits(rounded / 1e6) + " ms" : digits(rounded / 1e9) + " s";
    }

    /** {@return a time to two significant digits} */
    static String roughTime(double nanos) {
        return time(significant(nanos, 2).doubleValue());
    }

    /** {@return names as in "a, b and c"} */
    public static String listed(List<String> names) {
        int last = names.size() - 1;
        return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
    }

    public static String scientific(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }

    /** {@return a value to three significant digits, without trailing zeros} */
    public static String digits(double value) {
        return significant(value, 3).stripTrailingZeros().toPlainString();
    }

    public static String ratio(double value) {
        return String.format(Locale.ROOT, "%.2f", value);
    }

    public static String percent(double share) {
        return Math.round(100 * share) + "%";
    }

    /** The formatter's own grouping would load the locales. */
    public static String count(long value) {
        StringBuilder digits = new StringBuilder(Long.toString(value));
        for (int at = digits.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    public static String counted(long value, String noun) {
        return count(value) + " " + noun + (value == 1 ? "" : "s");
    }

    public static String optional(OptionalDouble value, DoubleFunction<String> format) {
        return value.isPresent() ? format.apply(value.getAsDouble()) : ABSENT;
    }

    public static String optional(OptionalInt value) {
        return value.isPresent() ? Integer.toString(value.getAsInt()) : ABSENT;
    }

    private static BigDecimal significant(double value, int digits) {
        return Double.isFinite(value) ? BigDecimal.valueOf(value).round(new MathContext(digits)) : BigDecimal.ZERO;
    }
}
