package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.pipekrylov.internal.solver.notation.derive.Operation.Kind;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/** A derived method in its steady state: what it computes, and when. It has no names and no start yet. */
final class Form {
    /** Every reduction is hidden or merged in any form, so what remains to save is work on vectors. */
    static final Comparator<Form> CHEAPEST_FIRST = Comparator.<Form>comparingInt(form -> form.vectors)
            .thenComparingInt(form -> form.sums)
            .thenComparingInt(form -> form.reducingWindows().size())
            .thenComparingInt(form -> form.operations.size());

    final Windows windows;
    final List<Operation> operations;
    final Operation check;
    final int vectors;

    private final int sums;

    Form(Windows windows, List<Operation> operations, Operation check) {
        this.windows = windows;
        this.operations = operations;
        this.check = check;
        this.vectors = of(Kind.UPDATE).size() + of(Kind.PRODUCT).size();
        this.sums = of(Kind.SUM).size();
    }

    List<Operation> of(Kind kind) {
        return operations.stream().filter(operation -> operation.kind == kind).toList();
    }

    Operation solution() {
        return check.uses.get(1).operation();
    }

    /** {@return whether it multiplies by the matrix, and if it is to hide, in each window that begins a reduction} */
    boolean multipliesEnough() {
        Set<Integer> multiplying = of(Kind.PRODUCT).stream()
                .filter(product -> !product.ref().outermost().preconditions())
                .map(product -> Math.floorMod(product.time, windows.count()))
                .collect(Collectors.toSet());
        return !multiplying.isEmpty() && (!windows.hides() || multiplying.containsAll(reducingWindows()));
    }

    /**
     * Moves each update that only the updates of one later pass read into that pass, where it need not be stored. None
     * crosses the replacement, which follows x's pass, or makes that pass read more vectors than it did.
     */
    void postponeUpdates() {
        List<Operation> updates = new ArrayList<>(of(Kind.UPDATE));
        updates.sort(Comparator.comparingInt(update -> -update.ref().node()));
        for (Operation update : updates) {
            Set<Integer> readAt = timesOfReaders(update, true);
            int later = readAt.size() == 1 ? readAt.iterator().next() : update.time;
            int replacement = update.time + Math.floorMod(solution().time - update.time, windows.count());
            if (later > update.time
                    && later <= replacement
                    && timesOfReaders(update, false).isEmpty()) {
                long unread = update.uses.stream()
                        .filter(use -> use.operation().isRecomputedVector())
                        .filter(use ->
                                !timesOfReaders(use.operation(), true).contains(later - windows.count() * use.at()))
                        .count();
                update.time = unread <= 1 ? later : update.time;
            }
        }
    }

    /** Returns the times of the updates that read a vector of iteration 0, or those of all its other readers. */
    private Set<Integer> timesOfReaders(Operation vector, boolean updates) {
        List<Integer> times = new ArrayList<>();
        for (Operation reader : operations) {
            for (Use use : reader.uses) {
                if (use.operation().equals(vector)
                        && (reader.kind == Kind.UPDATE && !reader.equals(vector)) == updates) {
                    times.add(reader.time - windows.count() * use.at());
                }
            }
        }
        return Set.copyOf(times);
    }

    private Set<Integer> reducingWindows() {
        return of(Kind.SUM).stream()
                .map(sum -> Math.floorMod(sum.time - windows.latency(), windows.count()))
                .collect(Collectors.toSet());
    }
}
