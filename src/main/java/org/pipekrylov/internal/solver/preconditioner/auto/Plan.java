package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pipekrylov.value.Preconditioner;

/**
 * The candidates for one matrix.
 *
 * @param reason a sentence on what the matrix looks like
 * @param likely those that suit such a matrix, so that their costs can be compared, from weak to strong
 * @param reserve those to try after them, in order
 */
record Plan(String reason, List<Candidate> likely, List<Candidate> reserve) {
    /** A candidate must be expected to finish within this share of the iteration limit. */
    private static final double OF_LIMIT = 0.4;

    /**
     * {@return all of them in the order to try them in} The cheapest comes first. If that fails, the matrix is harder
     * than it looked, so the strongest comes next, and then ILU(0) if it is likely.
     *
     * @param solves among how many a set-up is shared
     */
    List<Candidate> order(int iterationLimit, int solves) {
        Candidate strongest = likely.get(likely.size() - 1);
        Candidate first = likely.stream()
                .filter(each -> each.cost().steps() <= OF_LIMIT * iterationLimit)
                .min(Comparator.comparingDouble(each -> each.cost().perSolve(solves)))
                .orElse(strongest);
        Stream<Candidate> factored = likely.stream().filter(each -> each.kind() == Preconditioner.ILU0);
        Map<String, Candidate> byTitle = new LinkedHashMap<>();
        Stream.of(Stream.of(first, strongest), factored, reserve.stream())
                .flatMap(each -> each)
                .forEachOrdered(each -> byTitle.putIfAbsent(each.title(), each));
        return List.copyOf(byTitle.values());
    }
}
