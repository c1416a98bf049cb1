package org.pipekrylov.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Spelling;
import org.pipekrylov.internal.fabric.Transport;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.Quantities;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;
import org.pipekrylov.value.Replacement;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** The values that options take: times, bandwidths, links and names. */
final class OptionTypes {

    /** A time that was given with its unit. */
    record Time(double nanos) {
        static final Time ZERO = new Time(0);

        /** picocli asks every value for this, and a new JVM takes ten milliseconds to generate a record's own. */
        @Override
        public String toString() {
            return nanos + "ns";
        }
    }

    record Bandwidth(double bytesPerSecond) {}

    /** A preset's name, or the user's own LogGP values. */
    record Fabric(String text) {
        Fabric {
            Quantities.link(text);
        }
    }

    /** The values of an option that takes a list, and that replaces them if it is given again. */
    record Counts(List<Integer> values) {}

    /** Likewise. */
    record Preconditioners(List<Preconditioner> values) {
        @Override
        public String toString() {
            return values.toString();
        }
    }

    /** Likewise. */
    record ProgressModes(List<Progress> values) {}

    /** Likewise. */
    record Placements(List<Arrangement> values) {}

    /** Likewise. */
    record Switches(List<Switch> values) {}

    enum ClockKind {
        WALL,
        VIRTUAL
    }

    enum Switch {
        ON,
        OFF
    }

    private OptionTypes() {}

    static void registerWith(CommandLine commands) {
        register(commands, Time.class, text -> new Time(Quantities.nanos(text)));
        register(commands, Bandwidth.class, text -> new Bandwidth(Quantities.bytesPerSecond(text)));
        register(commands, Fabric.class, Fabric::new);
        commands.registerConverter(Replacement.class, OptionTypes::replacement);
        commands.registerConverter(Counts.class, text -> new Counts(list(text, OptionTypes::count)));
        register(
                commands,
                Preconditioners.class,
                text -> new Preconditioners(list(text, word -> Spelling.named(Preconditioner.class, word, ""))));
        register(commands, Partitioning.class);
        register(commands, Method.class, OptionTypes::method);
        register(commands, Preconditioner.class);
        register(
                commands,
                ProgressModes.class,
                text -> new ProgressModes(list(text, word -> Spelling.named(Progress.class, word, ""))));
        register(
                commands,
                Switches.class,
                text -> new Switches(list(text, word -> Spelling.named(Switch.class, word, ""))));
        register(
                commands,
                Placements.class,
                text -> new Placements(list(text, word -> Spelling.named(Arrangement.class, word, ""))));
        register(commands, Transport.class);
        register(commands, Kernels.class);
        register(commands, ClockKind.class);
        register(commands, Switch.class);
        register(commands, StoppingSettings.Reference.class);
        Stream.concat(MethodSettings.OPTIONS.stream(), PreconditionerSettings.allOptions().stream())
                .filter(option -> option.type().isEnum())
                .forEach(option -> register(commands, option.type()));
        register(commands, ReproduceCommand.What.class);
        register(commands, DeriveCommand.Step.class);
    }

    /** {@return whether an option that takes one value was given several} */
    static boolean isListForOne(CommandLine.Model.OptionSpec option, String value) {
        return value.contains(",")
                && !value.contains("=")
                && !option.isMultiValue()
                && !List.<Class<?>>of(
                                Counts.class,
                                Preconditioners.class,
                                ProgressModes.class,
                                Placements.class,
                                Switches.class)
                        .contains(option.type());
    }

    private static <E> void register(CommandLine commands, Class<E> type) {
        register(commands, type, text -> Spelling.named(type, text, ""));
    }

    private static <T> void register(CommandLine commands, Class<T> type, Function<String, T> parser) {
        commands.registerConverter(type, text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException refused) {
                throw new TypeConversionException(refused.getMessage());
            }
        });
    }

    private static <T> List<T> list(String text, Function<String, T> parser) {
        return Arrays.stream(text.split(",", -1)).map(parser).distinct().toList();
    }

    private static Method method(String text) {
        if (text.matches("(?i).*\\.(java|krylov)")) {
            throw new IllegalArgumentException("'" + text + "' names a file; did you mean --method-file " + text + "?");
        }
        return Spelling.named(Method.class, text, "");
    }

    private static int count(String text) {
        try {
            return Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a whole number");
        }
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
