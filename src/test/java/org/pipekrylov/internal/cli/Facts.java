package org.pipekrylov.internal.cli;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What a user's program may rely on in a command's outputs, as one line each: {@code exit 0}, {@code writes run.csv},
 * {@code run.csv has overlap}, {@code stdout.runs[].overlap: null|number} and {@code stdout.status = converged}.
 */
final class Facts {
    private static final String HAS_TYPES = ": ";

    /** Fields whose values are names that a program compares, and not measurements or prose. */
    private static final String NAMES = ".*\\.(status|method|variant|pc|clock|basis|progress|fabric|symmetry)";

    private Facts() {}

    static List<String> of(Command command, boolean printsJson, List<Path> written) throws IOException {
        List<String> facts = new ArrayList<>(List.of("exit " + command.exit()));
        if (printsJson && !command.out().isBlank()) {
            describe("stdout", List.of(command.json()), false, facts);
        }
        for (Path file : new TreeSet<>(written)) {
            facts.add("writes " + file);
            if (file.toString().endsWith(".json")) {
                describe(file.toString(), List.of(JSON.std.anyFrom(file.toFile())), false, facts);
            } else if (file.toString().endsWith(".csv")) {
                for (String column : Files.readAllLines(file).get(0).split(",")) {
                    facts.add(file + " has " + column);
                }
            }
        }
        return facts;
    }

    /** {@return whether a released fact holds among today's} A field may take fewer types than it did, but no other. */
    static boolean holds(String released, List<String> today) {
        if (!released.contains(HAS_TYPES)) {
            return today.contains(released);
        }
        String field = released.substring(0, released.indexOf(HAS_TYPES) + HAS_TYPES.length());
        Set<String> allowed = types(released);
        if (allowed.contains("number")) {
            allowed.add("integer");
        }
        // A field that was only ever null has promised no type.
        boolean untyped = allowed.equals(Set.of("null"));
        return today.stream()
                .filter(fact -> fact.startsWith(field))
                .map(Facts::types)
                .anyMatch(types -> untyped ? !types.contains("absent") : allowed.containsAll(types));
    }

    private static Set<String> types(String fact) {
        return new HashSet<>(Arrays.asList(fact.split(HAS_TYPES)[1].split("\\|")));
    }

    /** Describes all the values at one path, which are several below an array. */
    private static void describe(String path, List<?> values, boolean sometimesAbsent, List<String> facts) {
        Set<String> types = values.stream().map(Facts::type).collect(Collectors.toCollection(TreeSet::new));
        if (sometimesAbsent) {
            types.add("absent");
        }
        facts.add(path + HAS_TYPES + String.join("|", types));
        if (path.matches(NAMES)) {
            values.stream().distinct().forEach(name -> facts.add(path + " = " + name));
        }
        List<Map<?, ?>> objects = new ArrayList<>();
        List<Object> elements = new ArrayList<>();
        for (Object value : values) {
            if (value instanceof Map<?, ?> object) {
                objects.add(object);
            } else if (value instanceof List<?> array) {
                elements.addAll(array);
            }
        }
        objects.stream().flatMap(object -> object.keySet().stream()).distinct().forEach(key -> {
            List<?> members = objects.stream()
                    .filter(object -> object.containsKey(key))
                    .map(object -> object.get(key))
                    .toList();
            describe(path + "." + key, members, members.size() < objects.size(), facts);
        });
        if (!elements.isEmpty()) {
            describe(path + "[]", elements, false, facts);
        }
    }

    private static String type(Object value) {
        if (value == null) {
            return "null";
        } else if (value instanceof Number) {
            return value instanceof Integer || value instanceof Long ? "integer" : "number";
        } else if (value instanceof Map) {
            return "object";
        } else if (value instanceof List) {
            return "array";
        }
        return value instanceof Boolean ? "boolean" : "string";
    }
}
