package org.pipekrylov.internal.solver.option;

import java.util.function.Predicate;

/**
 * An option of some methods or preconditioners. Its flag, help, default, check and JSON field all follow from this one
 * declaration.
 */
public final class Option<T> {
    private final String name;
    private final String symbol;
    private final Class<T> type;
    private final T byDefault;
    private final String help;
    private final Predicate<T> valid;
    private final String requirement;

    private Option(
            String name,
            String symbol,
            Class<T> type,
            T byDefault,
            String help,
            Predicate<T> valid,
            String requirement) {
        this.name = name;
        this.symbol = symbol;
        this.type = type;
        this.byDefault = byDefault;
        this.help = help;
        this.valid = valid;
        this.requirement = requirement;
    }

    /**
     * {@return an option that takes any value of a type}
     *
     * @param name as in the flag, without the dashes before it
     * @param symbol what the help calls its value
     */
    public static <T> Option<T> of(String name, String symbol, Class<T> type, T byDefault, String help) {
        return new Option<>(name, symbol, type, byDefault, help, value -> true, "");
    }

    /** {@return one that is off unless it is given} */
    public static Option<Boolean> toggle(String name, String help) {
        return of(name, "", Boolean.class, false, help);
    }

    /** {@return one that takes a number from 1 to some most, which errors call by a noun} */
    public static Option<Integer> count(String name, String symbol, int byDefault, int most, String noun, String help) {
        return of(name, symbol, Integer.class, byDefault, help)
                .requiring(value -> value >= 1 && value <= most, noun + " must be from 1 to " + most);
    }

    /** {@return this option, refusing any other values with a sentence such as "the fill must be at least 1"} */
    public Option<T> requiring(Predicate<T> condition, String sentence) {
        return new Option<>(name, symbol, type, byDefault, help, condition, sentence);
    }

    public String flag() {
        return "--" + name;
    }

    public String jsonField() {
        return name.replace('-', '_');
    }

    public String symbol() {
        return symbol;
    }

    public Class<T> type() {
        return type;
    }

    public T byDefault() {
        return byDefault;
    }

    public String help() {
        return help;
    }

    @Override
    public String toString() {
        return name;
    }

    void check(T value) {
        if (!valid.test(value)) {
            throw new IllegalArgumentException(requirement + ", not " + value);
        }
    }
}
