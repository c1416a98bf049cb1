package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.notation.derive.Operation.Kind;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/**
 * Completes a {@link Timetable} with scalars. An update sets a deadline for its coefficients, and those for their dot
 * products. Where a dot product's vectors are not ready in time for its reduction, it is expanded by their recurrences
 * until its terms are: the paper's step 1(c).
 */
final class FormBuilder {
    /** The iterations by which an expansion may look back, beyond the pipeline's depth. */
    private static final int LOOK_BACK = 3;

    private static final int MOST_OPERATIONS = 1000;

    private final Recurrences method;
    private final Timetable timetable;
    private final Windows windows;
    private final Budget budget;
    private final int[] deadlines;
    private final List<Operation> operations = new ArrayList<>();
    private final Map<Ref, Operation> values = new HashMap<>();
    private final Map<List<Object>, Operation> dots = new HashMap<>();
    private final Deque<Operation> unfinished = new ArrayDeque<>();
    private boolean tightened;
    private boolean impossible;

    FormBuilder(Recurrences method, Timetable timetable, Budget budget) {
        this.method = method;
        this.timetable = timetable;
        this.windows = timetable.windows;
        this.budget = budget;
        this.deadlines = new int[method.nodes.size()];
    }

    /** {@return the form that checks an iterate so many windows after it is computed, if there is one} */
    @Nullable
    Form build(int checkDelay) {
        Arrays.fill(deadlines, Timetable.NEVER);
        impossible = false;
        Operation check;
        do {
            // An expansion can bring a coefficient's deadline forward, which changes other expansions.
            tightened = false;
            operations.clear();
            values.clear();
            dots.clear();
            unfinished.clear();
            check = new Operation(Kind.CHECK, timetable.timeOf(method.solution) + checkDelay);
            check.use(value(new Ref(method.norm, "", 0), check.time));
            check.use(value(method.solution, check.time));
            while (!unfinished.isEmpty() && !impossible) {
                finish(unfinished.remove());
            }
        } while (tightened && !impossible);
        if (impossible) {
            return null;
        }
        operations.add(check);
        advanceScalars();
        return new Form(windows, List.copyOf(operations), check);
    }

    /** Returns a vector or a scalar of the classical method, which is needed before some window. */
    private Use value(Ref ref, int deadline) {
        if (method.isConstant(ref)) {
            return new Use(known(ref, Kind.CONSTANT, 0), 0);
        } else if (method.isVector(ref)) {
            Kind kind = timetable.isProduct(ref) ? Kind.PRODUCT : Kind.UPDATE;
            return new Use(known(ref.in(0), kind, timetable.timeOf(ref.in(0))), ref.at());
        }
        int own = deadline - windows.count() * ref.at();
        if (own < deadlines[ref.node()]) {
            tightened |= deadlines[ref.node()] != Timetable.NEVER;
            deadlines[ref.node()] = own;
        }
        if (method.node(ref).kind() == Recurrences.Kind.DOT && !method.isCarried(ref)) {
            Use dot = classicalDot(ref.in(0), deadlines[ref.node()]);
            dot.operation().classical = ref.in(0);
            return new Use(dot.operation(), dot.at() + ref.at());
        }
        return new Use(known(ref.in(0), Kind.SCALAR, deadlines[ref.node()]), ref.at());
    }

    private Operation known(Ref ref, Kind kind, int time) {
        return values.computeIfAbsent(ref, first -> added(new Operation(kind, time, ref)));
    }

    private Operation added(Operation operation) {
        operations.add(operation);
        unfinished.add(operation);
        if (operations.size() > MOST_OPERATIONS) {
            budget.tooLarge();
        }
        impossible |= !budget.spend(4) || operations.size() > MOST_OPERATIONS;
        return operation;
    }

    private void finish(Operation operation) {
        Ref ref = operation.ref();
        Recurrences.Node node = method.node(ref);
        if (operation.kind == Kind.PRODUCT) {
            operation.use(value(ref.inner(), operation.time));
        } else if (operation.kind == Kind.SUM) {
            operation.meaning.forEach(vector -> operation.use(value(vector, operation.time)));
        } else if (node.kind() == Recurrences.Kind.DOT) {
            // The next iteration reads it, and finds the start's value at first, which need not be that dot product.
            operation.value = operation.use(classicalDot(ref, operation.time));
        } else if (operation.kind != Kind.CONSTANT) {
            operation.value = node.value().substitute(name -> {
                Ref term = method.term(ref, name);
                return operation.use(
                        operation.kind == Kind.EXPANSION && method.isVector(term)
                                ? dot(term, operation.meaning.get(1), operation.time)
                                : value(term, operation.time));
            });
        }
    }

    private Use classicalDot(Ref ref, int deadline) {
        List<Ref> vectors = method.vectorTerms(ref);
        return dot(vectors.get(0), vectors.get(1), deadline);
    }

    private Use dot(Ref one, Ref other, int deadline) {
        // Each dot product is kept under the iteration of its later vector.
        int at = Math.max(iterationOf(one), iterationOf(other));
        at = at == Integer.MIN_VALUE ? Math.floorDiv(deadline, windows.count()) : at;
        Ref left = method.isConstant(one) ? one : one.in(one.at() - at);
        Ref right = method.isConstant(other) ? other : other.in(other.at() - at);
        if (comesLater(right, left)) {
            return dot(other, one, deadline);
        }
        int begin = windows.nearestReducing(deadline - windows.count() * at - windows.latency(), -1);
        int leftReady = timetable.readyTime(left);
        int rightReady = timetable.readyTime(right);
        int ready = Math.max(leftReady, rightReady);
        if (ready > begin) {
            int furthest = windows.latency() + LOOK_BACK;
            impossible |= Math.min(left.at(), right.at()) < -furthest || begin > windows.count() * furthest;
            impossible |= !timetable.reaches(leftReady > begin ? left : right);
            return leftReady > begin
                    ? new Use(dot(Kind.EXPANSION, left, right, begin), at)
                    : new Use(dot(Kind.EXPANSION, right, left, begin), at);
        }
        // A sum begins as soon as it can, so that its vectors need not be kept for it.
        return new Use(
                dot(Kind.SUM, left, right, ready == Integer.MIN_VALUE ? begin : windows.nearestReducing(ready, 1)), at);
    }

    private Operation dot(Kind kind, Ref left, Ref right, int begin) {
        return dots.computeIfAbsent(
                List.of(kind, left, right, begin),
                first -> added(new Operation(kind, begin + windows.latency(), left, right)));
    }

    private int iterationOf(Ref vector) {
        return method.isConstant(vector) ? Integer.MIN_VALUE : vector.at();
    }

    private boolean comesLater(Ref one, Ref other) {
        if (iterationOf(one) != iterationOf(other)) {
            return iterationOf(one) > iterationOf(other);
        } else if (one.node() != other.node()) {
            return one.node() > other.node();
        }
        return one.word().length() != other.word().length()
                ? one.word().length() > other.word().length()
                : one.word().compareTo(other.word()) > 0;
    }

    /** Computes each classical scalar as soon as it can be, and not at its deadline, which may be an iteration away. */
    private void advanceScalars() {
        List<Operation> scalars = new ArrayList<>(operations);
        scalars.removeIf(operation -> operation.kind != Kind.SCALAR);
        scalars.sort(Comparator.comparingInt(scalar -> scalar.ref().node()));
        for (Operation scalar : scalars) {
            int earliest = Math.min(0, scalar.time);
            for (Use use : scalar.uses) {
                if (use.operation().kind != Kind.CONSTANT) {
                    earliest = Math.max(earliest, use.operation().time + windows.count() * use.at());
                }
            }
            scalar.time = earliest;
        }
    }
}
