package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.ExactRun;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.Statement.Product;

/**
 * A classical method as recurrences alone. Its products are gone: each vector is a {@link Ref}, a word on a vector that
 * has a recurrence. The same recurrence with a word on each of its terms is that word's <i>twin</i>.
 */
final class Recurrences {
    /** What a node is. */
    enum Kind {
        /** A vector or a scalar that the iteration does not assign. */
        CONSTANT,
        SCALAR,
        DOT,
        VECTOR
    }

    /**
     * One assignment. Nodes are in the order of the text.
     *
     * @param operands for each name in the value, what it means there
     * @param last whether no later statement assigns the name, so that before the first iteration it has the start's
     */
    record Node(Kind kind, String name, Expression value, Map<String, Ref> operands, boolean last) {
        Ref operand(String operandName) {
            return Objects.requireNonNull(operands.get(operandName));
        }
    }

    /** That a statement's result is a word applied to a name. */
    private record Application(String word, String operand) {}

    final Program program;
    final List<Node> nodes = new ArrayList<>();

    /** What the text calls words on its vectors, which it has from products or states in a replacement. */
    final Map<Ref, String> productNames = new LinkedHashMap<>();

    /** The iterate at a check, and the node of the squared norm there. */
    final Ref solution;

    final int norm;

    /** The node of the vector that is the residual of that iterate, and can be replaced by it; or -1. */
    final int residual;

    private final List<Statement> loop;
    private final Map<Integer, Application> applications = new HashMap<>();
    private final Set<Integer> carried = new HashSet<>();
    private final Map<String, Integer> nodesByAssignment = new HashMap<>();

    Recurrences(Program program) {
        this.program = program;
        this.loop = program.loop();
        findApplications();
        ExactRun started = new ExactRun(program);
        List<Integer> places = new ArrayList<>();
        for (int place = 0; place < loop.size(); place++) {
            declare(place, started);
            while (places.size() < nodes.size()) {
                places.add(place);
            }
        }
        int check = program.indexOf(Statement.Check.class);
        int end = check < 0 ? loop.size() : check;
        Expression r = Expression.name(Program.RESIDUAL);
        norm = check < 0
                ? add(Kind.DOT, program.freshNames().fresh("rr"), Expression.call("dot", r, r), end)
                : add(Kind.SCALAR, "normSquared", ((Statement.Check) loop.get(check)).residualSquared(), end);
        places.add(end);
        for (int node = 0; node < places.size(); node++) {
            link(nodes.get(node), places.get(node));
        }
        solution = resolve(Program.SOLUTION, end);
        residual = residualAt(end);
        applications.keySet().stream().sorted().forEach(place -> {
            String name = loop.get(place).writes().get(0);
            productNames.putIfAbsent(resolve(name, place + 1).in(0), name);
        });
    }

    Node node(Ref ref) {
        return nodes.get(ref.node());
    }

    boolean isConstant(Ref ref) {
        return node(ref).kind == Kind.CONSTANT;
    }

    boolean isVector(Ref ref) {
        Node node = node(ref);
        return node.kind == Kind.VECTOR
                || (node.kind == Kind.CONSTANT && program.vectors().contains(node.name));
    }

    /** {@return whether the next iteration reads a value} */
    boolean isCarried(Ref ref) {
        return carried.contains(ref.node());
    }

    boolean reducesBetween(int oneNode, int laterNode) {
        return nodes.subList(oneNode, laterNode).stream().anyMatch(node -> node.kind == Kind.DOT);
    }

    int longestWord() {
        return nodes.stream()
                .flatMap(node -> node.operands.values().stream())
                .mapToInt(operand -> operand.word().length())
                .max()
                .orElse(0);
    }

    /** {@return what a name in the recurrence of a value means for that value: for a vector, the term of its twin} */
    Ref term(Ref value, String name) {
        Ref operand = node(value).operand(name);
        Ref term = isVector(operand) ? operand.under(value.word()) : operand;
        return isConstant(term) ? term : term.in(term.at() + value.at());
    }

    /** {@return the vectors of a twin, or of a dot product} */
    List<Ref> vectorTerms(Ref value) {
        List<Ref> terms = new ArrayList<>();
        for (String name : node(value).value.names()) {
            Ref term = term(value, name);
            if (isVector(term)) {
                terms.add(term);
            }
        }
        return terms;
    }

    /** A replacement says what a vector stands for. If its update is that of a twin, this takes the definition. */
    private void findApplications() {
        for (int place = 0; place < loop.size(); place++) {
            if (loop.get(place) instanceof Product product) {
                applications.put(place, new Application(Ref.letter(product.operator()), product.operand()));
            } else if (loop.get(place) instanceof Statement.Replace replace) {
                Map<String, Application> within = new HashMap<>();
                for (Statement statement : replace.body()) {
                    if (statement instanceof Product product) {
                        Application inner =
                                within.getOrDefault(product.operand(), new Application("", product.operand()));
                        Application whole = new Application(Ref.letter(product.operator()) + inner.word, inner.operand);
                        int update = program.lastAssignment(product.name(), place);
                        int source = program.lastAssignment(whole.operand, place);
                        if (update < 0) {
                            within.put(product.name(), whole);
                        } else if (source >= 0 && source < update) {
                            applications.putIfAbsent(update, whole);
                        }
                    }
                }
            }
        }
    }

    private int residualAt(int place) {
        for (String name : program.vectors()) {
            Ref vector = resolve(name, place);
            if (vector.word().isEmpty() && !isConstant(vector) && !name.equals(Program.SOLUTION)) {
                List<Statement> replacing = new ArrayList<>(loop);
                replacing.add(place, new Statement.Replace(List.of(new Statement.Residual(name))));
                if (ExactRun.sameIterates(program, program.with(program.start(), replacing))) {
                    return vector.node();
                }
            }
        }
        return -1;
    }

    private void declare(int place, ExactRun started) {
        Statement statement = loop.get(place);
        Application application = applications.get(place);
        if (application != null) {
            String name = statement.writes().get(0);
            if (isReadLater(name, place) && !holdsAtStart(name, place, started)) {
                // Its first value is not what it stands for, so it becomes a vector of its own.
                int node = add(Kind.VECTOR, name, Expression.name(application.operand), place);
                nodes.get(node).operands.put(application.operand, new Ref(-1, application.word, 0));
                applications.remove(place);
            }
        } else if (statement instanceof Statement.Update update) {
            add(Kind.VECTOR, update.name(), update.value(), place);
        } else if (statement instanceof Statement.Scalar scalar) {
            add(Kind.SCALAR, scalar.name(), scalar.value(), place);
        } else if (statement instanceof Statement.Reduce reduce) {
            for (Statement.Dot dot : reduce.dots()) {
                Expression value = Expression.call("dot", Expression.name(dot.left()), Expression.name(dot.right()));
                add(Kind.DOT, dot.name(), value, place);
            }
        }
    }

    private int add(Kind kind, String name, Expression value, int place) {
        nodesByAssignment.put(name + " " + place, nodes.size());
        nodes.add(new Node(kind, name, value, new HashMap<>(), program.lastAssignment(name, loop.size()) == place));
        return nodes.size() - 1;
    }

    /** An operand that is already there brings a word, and waits for its vector. */
    private void link(Node node, int place) {
        for (String name : node.value.names()) {
            Ref waiting = node.operands.get(name);
            if (waiting == null || waiting.node() < 0) {
                Ref operand = resolve(name, place).under(waiting == null ? "" : waiting.word());
                node.operands.put(name, operand);
                if (operand.at() < 0) {
                    carried.add(operand.node());
                }
            }
        }
    }

    private Ref resolve(String name, int before) {
        int here = program.lastAssignment(name, before);
        int place = here >= 0 ? here : program.lastAssignment(name, loop.size());
        Application application = applications.get(place);
        Integer known = nodesByAssignment.get(name + " " + place);
        Ref ref = application != null
                ? resolve(application.operand, place).under(application.word)
                : new Ref(known != null ? known : add(Kind.CONSTANT, name, Expression.ZERO, place), "", 0);
        return here >= 0 || isConstant(ref) ? ref : ref.in(ref.at() - 1);
    }

    /** Whether the next iteration may read what a statement assigns. */
    private boolean isReadLater(String name, int place) {
        if (program.lastAssignment(name, loop.size()) != place) {
            return false;
        }
        for (int reader = 0; reader <= place && program.lastAssignment(name, reader) < 0; reader++) {
            if (loop.get(reader).reads().contains(name)) {
                return true;
            }
        }
        return false;
    }

    /** Follows a product back to a recurrence of the same iteration, and compares their values after the start. */
    private boolean holdsAtStart(String name, int place, ExactRun started) {
        String word = "";
        String base = name;
        int source = place;
        for (Application each; (each = applications.get(source)) != null; ) {
            word += each.word;
            base = each.operand;
            source = program.lastAssignment(base, source);
        }
        String operand = program.lastAssignment(base, loop.size()) == source ? base : null;
        return (source >= 0 || operand != null) && started.holds(name, Ref.operators(word), operand);
    }
}
