package org.pipekrylov.internal.testbed.machinefile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Spelling;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.Encodings;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.InputFile;

/** A value in a JSON document, which knows its own name and gives it in every complaint. */
public record JsonField(Path file, String name, @Nullable Object value) {
    /** Above any size or rate. */
    static final double MOST = 1e18;

    /** {@return the whole of a file that some command wrote} */
    public static JsonField read(Path file, int mostBytes, String writer) throws IOException {
        byte[] bytes;
        try (InputStream in = InputFile.open(file)) {
            bytes = in.readNBytes(mostBytes + 1);
        } catch (IOException e) {
            throw FileErrors.cannot("read", file, e);
        }
        if (bytes.length > mostBytes) {
            throw new BadContentException(file.toString(), "it is too long to be a file that " + writer + " wrote");
        }
        return parse(file, Encodings.requireText(bytes, file.toString()));
    }

    /** {@return the whole of a text, whose faults are those of a file} */
    public static JsonField parse(Path file, String text) throws IOException {
        JsonFactory factory = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        JsonParser parser = factory.createParser(text);
        try (parser) {
            Object content = parser.nextToken() == null ? null : JSON.std.anyFrom(parser);
            if (parser.nextToken() != null) {
                throw new BadContentException(
                        file + ", line " + parser.currentLocation().getLineNr(), "more follows the closing brace");
            }
            return new JsonField(file, "", content);
        } catch (JsonProcessingException e) {
            String field = parser.getParsingContext()
                    .pathAsPointer()
                    .toString()
                    .replaceAll("/(\\d+)", "[$1]")
                    .replace('/', '.')
                    .replaceFirst("^\\.", "");
            JsonLocation place = Objects.requireNonNullElse(e.getLocation(), parser.currentLocation());
            throw new BadContentException(
                    file + ", line " + place.getLineNr(),
                    "this is not JSON" + (field.isEmpty() ? "" : " at the field '" + field + "'") + ": "
                            + e.getOriginalMessage()
                                    .replaceFirst(
                                            "(?s)(: was expecting \\(|: enable `"
                                                    + "| \\(start marker| \\(for \\w+ starting).*",
                                            ""));
        }
    }

    /** {@return a member of an object, which may be absent} */
    public JsonField get(String member) throws BadContentException {
        return new JsonField(
                file, name.isEmpty() ? member : name + "." + member, members().get(member));
    }

    /** Refuses an object that has other members than these, as a mistyped name would be. */
    public JsonField only(String... known) throws BadContentException {
        for (Object member : members().keySet()) {
            if (!List.of(known).contains(member)) {
                throw get(String.valueOf(member))
                        .fault("is unknown; the fields there are " + String.join(", ", known)
                                + Spelling.suggestion(String.valueOf(member), List.of(known)));
            }
        }
        return this;
    }

    /** Refuses this field if it stands without one that gives it its meaning. */
    void needs(JsonField other) throws BadContentException {
        if (!absent() && other.absent()) {
            throw fault("needs '" + other.name + "' beside it");
        }
    }

    public boolean absent() {
        return value == null;
    }

    public List<JsonField> elements() throws BadContentException {
        if (value instanceof List<?> list && !list.isEmpty()) {
            return IntStream.range(0, list.size())
                    .mapToObj(index -> new JsonField(file, name + "[" + index + "]", list.get(index)))
                    .toList();
        }
        throw mustBe("a list of at least one entry");
    }

    /** {@return the entries of a list that may be empty} */
    public List<JsonField> anyElements() throws BadContentException {
        if (value instanceof List<?> list) {
            return list.isEmpty() ? List.of() : elements();
        }
        throw mustBe("a list");
    }

    /** {@return those of an object's members} */
    public List<String> names() throws BadContentException {
        return members().keySet().stream().map(String::valueOf).toList();
    }

    public double number(double least, double most) throws BadContentException {
        if (value instanceof Number number && number.doubleValue() >= least && number.doubleValue() <= most) {
            return number.doubleValue();
        }
        throw mustBe("a number from " + shown(least) + " to " + shown(most));
    }

    double numberOr(double usual, double least, double most) throws BadContentException {
        return absent() ? usual : number(least, most);
    }

    /** {@return a time, which the document gives in seconds} */
    double nanos() throws BadContentException {
        if (value instanceof Number seconds && seconds.doubleValue() < 0) {
            throw fault("is " + value + ", but a time cannot be negative");
        }
        return 1e9 * number(0, Machine.LONGEST_NANOS / 1e9);
    }

    double nanosOrZero() throws BadContentException {
        return absent() ? 0 : nanos();
    }

    public int whole(int least, int most) throws BadContentException {
        if (value instanceof Number number
                && number.doubleValue() == number.intValue()
                && number.intValue() >= least
                && number.intValue() <= most) {
            return number.intValue();
        }
        throw mustBe("a whole number from " + least + " to " + most);
    }

    public boolean truth() throws BadContentException {
        if (value instanceof Boolean truth) {
            return truth;
        }
        throw mustBe("true or false");
    }

    public String text() throws BadContentException {
        if (value instanceof String text) {
            return text;
        }
        throw mustBe("text in quotes");
    }

    public BadContentException fault(String complaint) {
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
        return number == Math.rint(number) && number <= 1e6
                ? Long.toString((long) number)
                : Double.toString(number).replace(".0E", "e");
    }
}
