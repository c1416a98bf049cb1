package org.pipekrylov.internal.solver.option;

import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A checked value for every {@link Option}: the one that was given, or else its default. Immutable. */
public final class OptionValues {
    public static final OptionValues DEFAULTS = new OptionValues(Map.of());

    /** Only those that differ from their defaults. */
    private final Map<Option<?>, Object> given;

    private OptionValues(Map<Option<?>, Object> given) {
        this.given = given;
    }

    public <T> T get(Option<T> option) {
        return option.type().cast(given.getOrDefault(option, option.byDefault()));
    }

    public <T> OptionValues with(Option<T> option, T value) {
        option.check(value);
        Map<Option<?>, Object> all = new TreeMap<>(Comparator.comparing(Option::toString));
        all.putAll(given);
        all.put(option, value);
        // As objects, the two zeros differ.
        if (option.byDefault().equals(value instanceof Double number ? (Object) (number + 0.0) : value)) {
            all.remove(option);
        }
        return new OptionValues(all);
    }

    /** {@return the options that differ from their defaults} */
    public Set<Option<?>> changed() {
        return given.keySet();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OptionValues that && given.equals(that.given);
    }

    @Override
    public int hashCode() {
        return given.hashCode();
    }

    @Override
    public String toString() {
        return given.toString();
    }
}
