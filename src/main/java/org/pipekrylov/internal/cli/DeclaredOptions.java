package org.pipekrylov.internal.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The flags of the options that methods or preconditioners declare. */
final class DeclaredOptions {
    private final Map<Option<?>, OptionSpec> flags = new LinkedHashMap<>();

    /** Makes a flag for each option. Some of them take a list. */
    DeclaredOptions(List<Option<?>> options, List<Option<Integer>> listed) {
        for (Option<?> option : options) {
            OptionSpec.Builder flag = OptionSpec.builder(option.flag())
                    .description(option.help())
                    .type(listed.contains(option) ? OptionTypes.Counts.class : option.type());
            flags.put(option, (option.symbol().isEmpty() ? flag : flag.paramLabel(option.symbol())).build());
        }
    }

    @Spec
    void declareTo(CommandSpec command) {
        flags.values().forEach(command::addOption);
    }

    /** Refuses a list, in a command that runs only one solver. */
    void refuseLists() {
        flags.keySet().forEach(option -> SolverOptions.refuseList(option.flag(), values(option)));
    }

    /** {@return the flags that were given, and that nothing takes} */
    List<String> unused(Predicate<Option<?>> taken) {
        return flags.keySet().stream()
                .filter(option -> !taken.test(option) && isGiven(option))
                .map(Option::flag)
                .toList();
    }

    /**
     * {@return every combination of the values that were given}
     *
     * @param varied whether all values of an option's list count, or only the first
     * @param kept whether an option counts at all, or stays at its default
     */
    List<OptionValues> combinations(Predicate<Option<?>> varied, Predicate<Option<?>> kept) {
        List<OptionValues> combinations = List.of(OptionValues.DEFAULTS);
        for (Option<?> option : flags.keySet()) {
            if (kept.test(option)) {
                combinations = extended(combinations, option, varied.test(option) ? Integer.MAX_VALUE : 1);
            }
        }
        return combinations;
    }

    private <T> List<OptionValues> extended(List<OptionValues> earlier, Option<T> option, int most) {
        return earlier.stream()
                .flatMap(each -> values(option).stream().limit(most).map(value -> each.with(option, value)))
                .toList();
    }

    private boolean isGiven(Option<?> option) {
        return !Objects.requireNonNull(flags.get(option)).originalStringValues().isEmpty()
                || !values(option).equals(List.of(option.byDefault()));
    }

    private <T> List<T> values(Option<T> option) {
        Object given = Objects.requireNonNull(flags.get(option)).getValue();
        List<?> values = given instanceof OptionTypes.Counts counts
                ? counts.values()
                : List.of(Objects.requireNonNullElse(given, option.byDefault()));
        return values.stream().map(option.type()::cast).toList();
    }
}
