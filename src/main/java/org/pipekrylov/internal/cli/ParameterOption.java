package org.pipekrylov.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import picocli.CommandLine.Option;

/** The values for the parameters that users' methods declare. */
final class ParameterOption {
    private static final String FLAG = "--parameter";

    @Option(
            names = FLAG,
            paramLabel = "NAME=X",
            description = "Sets a parameter of a --method-file; in sweep and scale a list, such as s=1,2,4. May be"
                    + " repeated.")
    private List<String> given = new ArrayList<>();

    /** Refuses a list, in a command that runs only one solver. */
    void refuseLists() {
        values().forEach((name, values) -> SolverOptions.refuseList(FLAG + " " + name, values));
    }

    /** {@return each method with each combination of its values} A parameter that none has is kept, and so refused. */
    List<MethodSettings> combinations(List<MethodSettings> methods) {
        List<MethodSettings> all = methods;
        for (Map.Entry<String, List<Double>> parameter : values().entrySet()) {
            String name = parameter.getKey();
            List<MethodSettings> takers =
                    all.stream().filter(method -> method.hasParameter(name)).toList();
            if (takers.isEmpty()) {
                // A user's method comes last, and its error can list the parameters that there are.
                takers = List.of(all.get(all.size() - 1));
            }
            List<MethodSettings> extended = new ArrayList<>();
            for (MethodSettings method : all) {
                if (takers.contains(method)) {
                    parameter.getValue().forEach(value -> extended.add(method.withParameter(name, value)));
                } else {
                    extended.add(method);
                }
            }
            all = extended;
        }
        return all;
    }

    private Map<String, List<Double>> values() {
        Map<String, List<Double>> values = new LinkedHashMap<>();
        for (String each : given) {
            String[] sides = each.split("=", 2);
            if (sides.length < 2 || sides[0].isBlank()) {
                throw new IllegalArgumentException(FLAG + " takes a name and a value, such as s=4, not '" + each + "'");
            }
            values.put(
                    sides[0].strip(),
                    Stream.of(sides[1].split(",", -1))
                            .map(ParameterOption::number)
                            .distinct()
                            .toList());
        }
        return values;
    }

    private static double number(String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(FLAG + ": '" + text + "' is not a number", e);
        }
    }
}
