package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Guards;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.derive.LoopOrder.Action;
import org.pipekrylov.internal.solver.notation.derive.Operation.Kind;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/** Writes a form as a text. */
final class FormWriter {
    private static final int LINE_WIDTH = 100;
    private static final int COMMENT_COLUMN = 52;

    final Naming naming;
    final LiveVectors live;

    private final Recurrences method;
    private final LoopOrder order;
    private final Variables variables;
    private final Start start;
    private final List<Operation> expansions;
    private final List<String> lines = new ArrayList<>();
    private final Collection<List<String>> startAssignments;

    /** The variables that the loop has assigned so far, those that it read before that, and the scalars among these. */
    private final Set<String> assigned = new HashSet<>();

    private final Set<String> carried = new LinkedHashSet<>();
    private final Set<String> carriedScalars = new LinkedHashSet<>();
    private int replacementLine;

    FormWriter(Recurrences method, Form form, LoopOrder order) {
        this.method = method;
        this.order = order;
        expansions = form.of(Kind.EXPANSION);
        naming = new Naming(method, form);
        variables = new Variables(form, order, naming);
        live = new LiveVectors(form, order, variables);
        start = new Start(method, form, order, naming, variables);
        for (int index = 0; index < order.events.size(); index++) {
            write(order.events.get(index), index);
        }
        carried.retainAll(assigned);
        startAssignments = new StartWriter(
                        start, naming, method.program.parameters().keySet())
                .assignments(carried, carriedScalars);
    }

    /**
     * {@return the whole text}
     *
     * @param residual the variable that a replacement sets to the true residual, if any
     */
    String text(String title, @Nullable String residual) {
        List<String> all = new ArrayList<>(List.of("// " + title, "version " + Program.VERSION));
        if (method.program.symmetric()) {
            all.add("requires symmetric");
        }
        method.program.parameters().forEach((name, value) -> all.add("parameter " + name + " = " + value));
        all.add("");
        startAssignments.forEach(group -> all.addAll(listed("start ", group)));
        all.add("");
        all.addAll(lines.subList(0, replacementLine));
        all.addAll(listed("replace ", live.replacement(residual)));
        all.addAll(lines.subList(replacementLine, lines.size()));
        return String.join("\n", all) + "\n";
    }

    private void write(LoopOrder.Event event, int index) {
        List<Operation> operations =
                event.operations().stream().map(Use::operation).toList();
        operations.stream()
                .filter(each -> each.kind != Kind.CHECK && order.shiftOf(each) == index)
                .forEach(this::shift);
        if (event.action() == Action.COMPUTE) {
            compute(operations.get(0), event.operations().get(0).at());
        } else if (event.action() == Action.REPLACE) {
            replacementLine = lines.size();
        } else if (event.action() == Action.BEGIN) {
            lines.addAll(listed("begin ", dots(operations)));
        } else {
            List<String> sums = operations.stream().map(naming::of).toList();
            lines.addAll(
                    event.action() == Action.SUM
                            ? listed("", dots(operations))
                            : List.of(new Statement.End(sums, order.lagOf(operations.get(0))).toString()));
            assigned.addAll(sums);
            for (Operation sum : operations) {
                Expression plain = Expression.name(naming.of(sum));
                Expression guarded = start.guarded(sum, plain);
                if (!guarded.equals(plain)) {
                    lines.add(plain + " = " + guarded);
                }
            }
        }
    }

    private List<String> dots(List<Operation> sums) {
        return sums.stream()
                .map(sum -> new Statement.Dot(naming.of(sum), read(sum, 1), read(sum, 0)).toString())
                .toList();
    }

    private void compute(Operation operation, int iteration) {
        if (operation.kind == Kind.CHECK) {
            read(operation, 1);
            lines.add("check " + read(operation, 0));
            return;
        }
        Expression value = operation.kind == Kind.PRODUCT
                ? Expression.call(operation.ref().outermost().toString(), Expression.name(read(operation, 0)))
                : Guards.skipping(operation.value, iteration).rename(use -> read(operation, Integer.parseInt(use)));
        String statement = naming.of(operation) + " = " + start.guarded(operation, value);
        assigned.add(naming.of(operation));
        if (operation.kind == Kind.EXPANSION) {
            lines.add(commented(statement, meaningOf(operation)));
        } else if (operation.kind == Kind.UPDATE && !operation.ref().word().isEmpty()) {
            lines.add(commented(statement, naming.definitionOf(operation.ref())));
        } else {
            lines.add(statement);
        }
    }

    /** A deep pipeline expands the same dot product for several iterations. */
    private String meaningOf(Operation expansion) {
        int latest = expansions.stream()
                .filter(other -> Set.copyOf(other.meaning).equals(Set.copyOf(expansion.meaning)))
                .mapToInt(other -> order.resultOf(other).iteration())
                .max()
                .orElseThrow();
        int age = latest - order.resultOf(expansion).iteration();
        return "dot(" + String.join(", ", naming.vectorsOf(expansion)) + ")"
                + (age == 0 ? "" : age == 1 ? ", an iteration earlier" : ", " + age + " iterations earlier");
    }

    private void shift(Operation operation) {
        List<String> byAge = variables.of(operation);
        for (int age = byAge.size() - 1; age > 0; age--) {
            note(byAge.get(age - 1), operation);
            lines.add(byAge.get(age) + " = " + byAge.get(age - 1));
            assigned.add(byAge.get(age));
        }
    }

    private String read(Operation reader, int place) {
        Use use = reader.uses.get(place);
        String variable = variables.read(reader, use);
        note(variable, use.operation());
        return variable;
    }

    private void note(String variable, Operation source) {
        if (!assigned.contains(variable)
                && carried.add(variable)
                && !source.isRecomputedVector()
                && source.kind != Kind.CONSTANT) {
            carriedScalars.add(variable);
        }
    }

    private static String commented(String statement, String comment) {
        return statement + " ".repeat(Math.max(2, COMMENT_COLUMN - statement.length())) + "// " + comment;
    }

    /** Returns the lines of one statement that lists some assignments. A line that ends in a comma goes on. */
    private static List<String> listed(String word, List<String> assignments) {
        List<String> lines = new ArrayList<>();
        for (String assignment : assignments) {
            int last = lines.size() - 1;
            if (last < 0) {
                lines.add(word + assignment);
            } else if (lines.get(last).length() + assignment.length() + 3 <= LINE_WIDTH) {
                lines.set(last, lines.get(last) + ", " + assignment);
            } else {
                lines.set(last, lines.get(last) + ",");
                lines.add(" ".repeat(Math.max(4, word.length())) + assignment);
            }
        }
        return lines;
    }
}
