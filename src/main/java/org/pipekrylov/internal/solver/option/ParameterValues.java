package org.pipekrylov.internal.solver.option;

import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Numbers by name, for the parameters that a user's method declares. */
public record ParameterValues(Map<String, Double> byName) {
    public static final ParameterValues NONE = new ParameterValues(Map.of());

    public ParameterValues with(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("the parameter " + name + " must be finite, not " + value);
        }
        Map<String, Double> all = new TreeMap<>(byName);
        all.put(name, value);
        return new ParameterValues(all);
    }

    /** {@return one value as a user would type it} */
    public String text(String name) {
        return BigDecimal.valueOf(byName.getOrDefault(name, 0.0))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A record's own would keep this class's loader from being collected. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParameterValues that && byName.equals(that.byName);
    }

    @Override
    public int hashCode() {
        return byName.hashCode();
    }

    /** {@return such as {@code angle=0.7 s=4}} */
    @Override
    public String toString() {
        return byName.keySet().stream().map(name -> name + "=" + text(name)).collect(Collectors.joining(" "));
    }
}
