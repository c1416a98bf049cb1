package org.pipekrylov.internal.testbed.calibration;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;

/** A value in a JSON document, which knows its own name and gives it in every complaint. */
record JsonField(Path file, String name, @Nullable Object value) {
    /** {@return a member of an object, which may be absent} */
    JsonField get(String member) throws BadContentException {
        return new JsonField(
                file, name.isEmpty() ? member : name + "." + member, members().get(member));
    }

    /** Refuses an object that has other members than these, as a mistyped name would be. */
    JsonField only(String... known) throws BadContentException {
        for (Object member : members().keySet()) {
            if (!List.of(known).contains(member)) {
                throw get(String.valueOf(member)).fault("is unknown; the fields there are " + String.join(", ", known));
            }
        }
        return this;
    }

    boolean absent() {
        return value == null;
    }

    List<JsonField> elements() throws BadContentException {
        if (value instanceof List<?> list && !list.isEmpty()) {
            return IntStream.range(0, list.size())
                    .mapToObj(index -> new JsonField(file, name + "[" + index + "]", list.get(index)))
                    .toList();
        }
        throw mustBe("a list of at least one entry");
    }

    double number(double least, double most) throws BadContentException {
        if (value instanceof Number number && number.doubleValue() >= least && number.doubleValue() <= most) {
            return number.doubleValue();
        }
        throw mustBe("a number from " + shown(least) + " to " + shown(most));
    }

    int whole(int least, int most) throws BadContentException {
        if (value instanceof Number number
                && number.doubleValue() == number.intValue()
                && number.intValue() >= least
                && number.intValue() <= most) {
            return number.intValue();
        }
        throw mustBe("a whole number from " + least + " to " + most);
    }

    boolean truth() throws BadContentException {
        if (value instanceof Boolean truth) {
            return truth;
        }
        throw mustBe("true or false");
    }

    String text() throws BadContentException {
        if (value instanceof String text) {
            return text;
        }
        throw mustBe("text in quotes");
    }

    BadContentException fault(String complaint) {
        return new BadContentException(
                file.toString(), (name.isEmpty() ? "its content " : "the field '" + name + "' ") + complaint);
    }

    private Map<?, ?> members() throws BadContentException {
        if (value instanceof Map<?, ?> map) {
            return map;
        }
        throw mustBe("an object in braces");
    }

    private BadContentException mustBe(String wanted) {
        String found = value == null
                ? "is missing"
                : value instanceof List<?> list
                        ? "is a list of " + list.size()
                        : value instanceof Map
                                ? "is an object"
                                : "is " + (value instanceof String text ? "the text " + FileErrors.quote(text) : value);
        return fault(found + ", but must be " + wanted);
    }

    private static String shown(double number) {
        return number == Math.rint(number) && number < 1e6 ? Long.toString((long) number) : Double.toString(number);
    }
}
