package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.solver.notation.Names;
import org.pipekrylov.internal.solver.notation.Program;

/**
 * Names a form's values as the paper would. What the text has named keeps its name. A new vector gets a free letter, or
 * a hat if it is M applied to another, and a dot product is called after its vectors.
 */
final class Naming {
    private static final List<String> LETTERS = List.of("w z t v u g h e f k m n".split(" "));

    /** Has all the names that the loop uses. */
    final Names names = new Names();

    private final Recurrences method;
    private final Map<Ref, String> values = new HashMap<>();
    private final Map<Operation, String> operations = new HashMap<>();

    Naming(Recurrences method, Form form) {
        this.method = method;
        values.put(method.solution.in(0), names.fresh(Program.SOLUTION));
        for (int node = 0; node < method.nodes.size(); node++) {
            Recurrences.Node each = method.nodes.get(node);
            if (each.last()) {
                values.computeIfAbsent(new Ref(node, "", 0), ref -> names.fresh(each.name()));
            }
        }
        List.of(Program.RESIDUAL, Program.SHADOW).forEach(names::reserve);
        method.program.parameters().keySet().forEach(names::reserve);
        method.productNames.forEach((ref, name) -> values.computeIfAbsent(ref, first -> names.fresh(name)));
        List<Operation> plain = new ArrayList<>(form.operations);
        plain.removeIf(operation -> operation.meaning.size() != 1);
        plain.sort(Comparator.<Operation>comparingInt(each -> each.ref().word().length())
                .thenComparingInt(each -> each.ref().node()));
        plain.forEach(operation -> operations.put(operation, of(operation.ref())));
        form.operations.stream().filter(dot -> dot.classical != null).forEach(this::of);
        form.of(Operation.Kind.EXPANSION).forEach(this::of);
        form.of(Operation.Kind.SUM).forEach(this::of);
    }

    String of(Operation operation) {
        String known = operations.get(operation);
        if (known == null) {
            String wish = String.join("", vectorsOf(operation));
            boolean apart = operation.kind == Operation.Kind.SUM && !names.isFree(wish);
            known = operation.classical != null ? of(operation.classical) : names.fresh(apart ? wish + "Sum" : wish);
            operations.put(operation, known);
        }
        return known;
    }

    String of(Ref value) {
        Ref ref = value.in(0);
        String known = values.get(ref);
        if (known == null) {
            known = names.fresh(wishFor(ref));
            values.put(ref, known);
        }
        return known;
    }

    /** {@return whether a name is that of a value here} */
    boolean isGiven(String name) {
        return values.containsValue(name) || operations.containsValue(name);
    }

    /** {@return what a value of some iterations ago is called} */
    static String older(String name, int age) {
        return age == 0 ? name : name + "Old" + (age == 1 ? "" : age);
    }

    /** {@return the names of a dot product's vectors, as the classical text would have them at the later one} */
    List<String> vectorsOf(Operation dot) {
        int latest = dot.meaning.stream()
                .filter(ref -> ref.at() == 0 && !method.isConstant(ref))
                .mapToInt(Ref::node)
                .max()
                .orElse(0);
        return dot.meaning.stream()
                .sorted(Comparator.<Ref>comparingInt(ref -> method.isConstant(ref) ? 0 : 1)
                        .thenComparingInt(Ref::node)
                        .thenComparingInt(ref -> ref.word().length()))
                .map(ref -> older(of(ref), Math.max(0, -ref.at() - (ref.node() > latest ? 1 : 0))))
                .toList();
    }

    /** {@return what a vector stands for, such as {@code A(M(r))}, from the nearest one without a hat} */
    String definitionOf(Ref vector) {
        Ref source = vector.inner();
        while (!source.word().isEmpty() && source.outermost().preconditions()) {
            source = source.inner();
        }
        return Ref.applied(vector.wordOn(source), of(source));
    }

    private String wishFor(Ref ref) {
        if (ref.word().isEmpty()) {
            return method.node(ref).name() + (method.isVector(ref) ? "Half" : "");
        } else if (ref.outermost().preconditions()) {
            return of(ref.inner()) + "Hat";
        }
        return LETTERS.stream().filter(names::isFree).findFirst().orElse(LETTERS.get(0));
    }
}
