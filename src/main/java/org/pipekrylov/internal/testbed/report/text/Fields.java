package org.pipekrylov.internal.testbed.report.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Named values in order: a JSON object, or a row of CSV. What is absent or not finite becomes null. */
public final class Fields {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    /** Takes a number, boolean, string, enum, optional, other fields, or a list of those. */
    public Fields put(String name, @Nullable Object value) {
        values.put(name, plain(value));
        return this;
    }

    public Fields putSeconds(String name, double nanos) {
        return put(name, nanos / 1e9);
    }

    public Fields putAll(Fields others) {
        values.putAll(others.values);
        return this;
    }

    public Map<String, @Nullable Object> asMap() {
        return values;
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return plain(optional.orElse(null));
        } else if (value instanceof OptionalDouble optional) {
            return optional.isPresent() ? plain(optional.getAsDouble()) : null;
        } else if (value instanceof OptionalInt optional) {
            return optional.isPresent() ? optional.getAsInt() : null;
        } else if (value instanceof Double number) {
            return Double.isFinite(number) ? number : null;
        } else if (value instanceof Fields fields) {
            return fields.values;
        } else if (value instanceof List<?> list) {
            return list.stream().map(Fields::plain).toList();
        }
        return value instanceof Enum<?> ? value.toString() : value;
    }
}
