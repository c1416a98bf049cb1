package org.pipekrylov.internal.cli;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.Transport;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Preset;
import org.pipekrylov.internal.fabric.model.Progress;
import org.pipekrylov.internal.kernel.Kernels;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** The values that options take: times, bandwidths, links and names. */
final class Values {
    private static final Pattern QUANTITY = Pattern.compile("((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*(\\S*)");
    private static final Map<String, Double> NANOS =
            Map.of("ns", 1.0, "us", 1e3, "\u00b5s", 1e3, "\u03bcs", 1e3, "ms", 1e6, "s", 1e9);
    private static final Map<String, Double> BYTES_PER_SECOND =
            Map.of("b/s", 1.0, "kb/s", 1e3, "mb/s", 1e6, "gb/s", 1e9, "tb/s", 1e12);
    private static final double LONGEST_NANOS = 60e9;

    /** A time that was given with its unit. */
    record Time(double nanos) {
        static final Time ZERO = new Time(0);
    }

    record Bandwidth(double bytesPerSecond) {}

    /** A preset, or the user's own LogGP values. */
    record Fabric(String name, LogGp link) {
        static Fabric of(Preset preset) {
            return new Fabric(preset.toString(), preset.link());
        }
    }

    /** The values of an option that takes a list, and that replaces them if it is given again. */
    record Counts(List<Integer> values) {}

    /** Likewise. */
    record Preconditioners(List<Preconditioner> values) {}

    enum ClockKind {
        WALL,
        VIRTUAL
    }

    enum Switch {
        ON,
        OFF
    }

    private Values() {}

    static void registerWith(CommandLine commands) {
        commands.registerConverter(Time.class, Values::time);
        commands.registerConverter(Bandwidth.class, Values::bandwidth);
        commands.registerConverter(Fabric.class, Values::fabric);
        commands.registerConverter(Replacement.class, Values::replacement);
        commands.registerConverter(Counts.class, text -> new Counts(list(text, Values::count)));
        commands.registerConverter(
                Preconditioners.class,
                text -> new Preconditioners(list(text, word -> named(Preconditioner.class, word, ""))));
        register(commands, Partitioning.class);
        register(commands, Method.class);
        register(commands, Preconditioner.class);
        register(commands, Progress.class);
        register(commands, Transport.class);
        register(commands, Kernels.class);
        register(commands, ClockKind.class);
        register(commands, Switch.class);
        register(commands, Tuning.Basis.class);
        register(commands, ReproduceCommand.What.class);
    }

    private static <E extends Enum<E>> void register(CommandLine commands, Class<E> type) {
        commands.registerConverter(type, text -> named(type, text, ""));
    }

    private static <E extends Enum<E>> E named(Class<E> type, String text, String alternative) {
        for (E constant : type.getEnumConstants()) {
            if (constant.toString().equalsIgnoreCase(text.strip())) {
                return constant;
            }
        }
        String names = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
        throw new TypeConversionException("'" + text + "' is not one of " + names + alternative);
    }

    private static <T> List<T> list(String text, Function<String, T> parser) {
        return Arrays.stream(text.split(",", -1)).map(parser).distinct().toList();
    }

    private static int count(String text) {
        try {
            return Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a whole number");
        }
    }

    private static Time time(String text) {
        Matcher parts = QUANTITY.matcher(text.strip());
        if (parts.matches()) {
            double number = Double.parseDouble(parts.group(1));
            Double unit = NANOS.get(parts.group(2).toLowerCase(Locale.ROOT));
            if (unit != null && number * unit > LONGEST_NANOS) {
                throw new TypeConversionException("'" + text + "' is longer than the limit of 60s");
            } else if (unit != null) {
                return new Time(number * unit);
            } else if (number == 0 && parts.group(2).isEmpty()) {
                return Time.ZERO;
            }
        }
        throw new TypeConversionException(
                "'" + text + "' is not a time of 0 or more with its unit, such as 800ns, 1.3us or 2ms");
    }

    private static Bandwidth bandwidth(String text) {
        Matcher parts = QUANTITY.matcher(text.strip());
        // A small b would be bits.
        if (parts.matches() && parts.group(2).contains("B")) {
            double rate = Double.parseDouble(parts.group(1))
                    * BYTES_PER_SECOND.getOrDefault(parts.group(2).toLowerCase(Locale.ROOT), 0.0);
            if (rate >= 1 && Double.isFinite(rate)) {
                return new Bandwidth(rate);
            }
        }
        throw new TypeConversionException("'" + text + "' is not a positive bandwidth such as 800MB/s or 5GB/s");
    }

    private static Fabric fabric(String text) {
        if (!text.contains("=")) {
            return Fabric.of(named(Preset.class, text, ", nor LogGP values such as L=1us,o=100ns,g=150ns,G=0.1ns"));
        }
        Map<String, Double> given = new HashMap<>();
        for (String part : text.split(",", -1)) {
            String[] pair = part.strip().split("=", 2);
            if (pair.length < 2 || !pair[0].matches("[LogG]") || given.put(pair[0], nanos(pair[0], pair[1])) != null) {
                throw new TypeConversionException("'" + part + "' is not one of L=, o=, g= and G=, each at most once");
            }
        }
        double overhead = given.getOrDefault("o", 0.0);
        return new Fabric(
                text,
                new LogGp(
                        given.getOrDefault("L", 0.0) + 2 * overhead,
                        overhead,
                        given.getOrDefault("g", 0.0),
                        given.getOrDefault("G", 0.0)));
    }

    /** G is a time for each byte, or else a bandwidth. */
    private static double nanos(String name, String text) {
        return name.equals("G") && text.contains("/") ? 1e9 / bandwidth(text).bytesPerSecond : time(text).nanos;
    }

    private static Replacement replacement(String text) {
        if (text.equalsIgnoreCase("auto")) {
            return Replacement.AUTO;
        } else if (text.equalsIgnoreCase("off")) {
            return Replacement.OFF;
        } else if (text.matches("0*[1-9]\\d{0,8}")) {
            return Replacement.every(Integer.parseInt(text));
        }
        throw new TypeConversionException("'" + text + "' is not auto, off or a period of at least 1");
    }
}
