package org.pipekrylov.internal.solver.preconditioner.ordering;

import java.util.Arrays;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DenseRows;

/**
 * An order of elimination that makes little fill (Amestoy, Davis and Duff, An approximate minimum degree ordering
 * algorithm). An eliminated variable becomes an element, which stands for the clique of its members. Variables with the
 * same neighbours are merged, and eliminated together. Each element is also a node of the {@link AssemblyTree}.
 */
public final class ApproximateMinimumDegree {
    /** The work of one of its {@link #steps}, where an entry of an irregular product takes 1. */
    public static final double WORK_PER_STEP = 8;

    private static final int[] ABSORBED = {};
    private static final int END = DegreeLists.END;

    /** For each variable, from its start: the variables next to it, and then the elements that it belongs to. */
    private final int[] lists;

    private final int[] start;
    private final int[] variableCount;
    private final int[] elementCount;

    /** Elements are numbered as they are made. Each has members, their weight, and a first place in the order. */
    private final int[][] members;

    private final int[] size;
    private final int[] first;
    private final int[] absorbedBy;

    /** The weight of an element's members that the newest does not have, and which element that was found for. */
    private final int[] outside;

    private final int[] outsideOf;

    /** How many variables one stands for, or 0 once it is merged or eliminated. */
    private final int[] weight;

    private final int[] degree;

    /** Chains of the merged variables. */
    private final int[] next;

    private final int[] last;

    /** The newest element that a variable is a member of. */
    private final int[] newest;

    private final int[] clique;
    private final long[] byHash;
    private final int[] order;
    private final DegreeLists queue;

    /** {@link DenseRows} are left for the end of the order, from here. */
    private int sparse;

    private int placed;
    private int elements;
    private double steps;

    /** Prepares to order the pattern of a square matrix plus its transpose. */
    public ApproximateMinimumDegree(CompressedRows a, CompressedRows transpose) {
        int count = a.rows();
        start = new int[count + 1];
        variableCount = new int[count];
        lists = neighbours(a, transpose);
        elementCount = new int[count];
        members = new int[count][];
        size = new int[count + 1];
        first = new int[count + 2];
        absorbedBy = new int[count + 1];
        outside = new int[count];
        outsideOf = filled(count);
        weight = new int[count];
        degree = new int[count];
        next = filled(count);
        last = new int[count];
        newest = filled(count);
        clique = new int[count];
        byHash = new long[count];
        order = new int[count];
        queue = new DegreeLists(count);
        sparse = count;
        int longest = DenseRows.longestSparse(count);
        for (int variable = count - 1; variable >= 0; variable--) {
            last[variable] = variable;
            if (variableCount[variable] > longest) {
                order[--sparse] = variable;
            } else {
                weight[variable] = 1;
                enqueue(variable, variableCount[variable]);
            }
        }
    }

    /** {@return whether the order is complete} It goes on until then, or until it has taken so many steps in all. */
    public boolean advance(double mostSteps) {
        while (placed < sparse && steps < mostSteps) {
            eliminate(queue.removeLeast());
        }
        return placed == sparse;
    }

    /** {@return how many entries of its lists it has passed} */
    public double steps() {
        return steps;
    }

    /** {@return the rows in their order} It completes that first. */
    public int[] order() {
        advance(Double.POSITIVE_INFINITY);
        return order;
    }

    /** {@return the tree of that order} The dense rows are its root, and count as neighbours of all. */
    public AssemblyTree tree() {
        order();
        first[elements] = sparse;
        first[elements + 1] = order.length;
        int[] parents = new int[elements + 1];
        int[] borders = new int[elements + 1];
        for (int element = 0; element < elements; element++) {
            parents[element] = absorbedBy[element] > 0 ? absorbedBy[element] : elements;
            borders[element] = size[element] + order.length - sparse;
        }
        return new AssemblyTree(order, first, parents, borders);
    }

    private int[] neighbours(CompressedRows a, CompressedRows transpose) {
        int[] all = new int[Math.addExact(a.entries(), transpose.entries())];
        int[] seenIn = filled(a.rows());
        for (int row = 0; row < a.rows(); row++) {
            seenIn[row] = row;
            start[row + 1] = appendNew(transpose, row, seenIn, all, appendNew(a, row, seenIn, all, start[row]));
            variableCount[row] = start[row + 1] - start[row];
        }
        return all;
    }

    private static int appendNew(CompressedRows a, int row, int[] seenIn, int[] all, int from) {
        int end = from;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            int other = a.column[entry];
            if (seenIn[other] != row) {
                seenIn[other] = row;
                all[end++] = other;
            }
        }
        return end;
    }

    private void eliminate(int pivot) {
        int element = elements++;
        first[element] = placed;
        place(pivot);
        int from = start[pivot] + variableCount[pivot];
        int count = collect(lists, start[pivot], from, 0);
        for (int k = from; k < from + elementCount[pivot]; k++) {
            count = collect(members[lists[k]], 0, members[lists[k]].length, count);
            absorb(lists[k]);
        }
        for (int k = 0; k < count; k++) {
            queue.remove(clique[k], degree[clique[k]]);
            takeFromOutsides(clique[k]);
        }
        for (int k = 0; k < count; k++) {
            byHash[k] = (long) prune(clique[k]) << Integer.SIZE | clique[k];
        }
        merge(count);

        int kept = 0;
        for (int k = 0; k < count; k++) {
            size[element] += weight[clique[k]];
            clique[kept] = clique[k];
            kept += weight[clique[k]] > 0 ? 1 : 0;
        }
        members[element] = Arrays.copyOf(clique, kept);
        for (int variable : members[element]) {
            enqueue(
                    variable,
                    (int) Math.min(sparse - placed, (long) degree[variable] + size[element]) - weight[variable]);
        }
    }

    private int collect(int[] candidates, int from, int to, int before) {
        int count = before;
        for (int k = from; k < to; k++) {
            int variable = candidates[k];
            if (weight[variable] > 0 && newest[variable] != elements) {
                newest[variable] = elements;
                clique[count++] = variable;
            }
        }
        steps += to - from;
        return count;
    }

    private void absorb(int element) {
        if (members[element].length > 0) {
            members[element] = ABSORBED;
            absorbedBy[element] = elements - 1;
        }
    }

    private void takeFromOutsides(int variable) {
        int from = start[variable] + variableCount[variable];
        for (int k = from, end = from + elementCount[variable]; k < end; k++) {
            int element = lists[k];
            outside[element] = (outsideOf[element] == elements ? outside[element] : size[element]) - weight[variable];
            outsideOf[element] = elements;
        }
    }

    /**
     * Drops what the new element covers, leaves the degree beyond that element, and returns a hash of the neighbours.
     * The pivot or one of its elements is dropped, which makes room for the new one.
     */
    private int prune(int variable) {
        long beyond = 0;
        int hash = 0;
        int kept = start[variable];
        int middle = kept + variableCount[variable];
        int end = middle + elementCount[variable];
        steps += 2 * (end - kept);
        for (int k = kept; k < middle; k++) {
            int other = lists[k];
            if (weight[other] > 0 && newest[other] != elements) {
                lists[kept++] = other;
                beyond += weight[other];
                hash += other;
            }
        }
        variableCount[variable] = kept - start[variable];
        for (int k = middle; k < end; k++) {
            int element = lists[k];
            if (members[element].length > 0 && outside[element] > 0) {
                lists[kept++] = element;
                beyond += outside[element];
                hash += element;
            } else {
                absorb(element);
            }
        }
        lists[kept++] = elements - 1;
        elementCount[variable] = kept - start[variable] - variableCount[variable];
        degree[variable] = (int) Math.min(degree[variable], beyond);
        if (beyond == 0) {
            place(variable);
        }
        return hash;
    }

    private void merge(int count) {
        Arrays.sort(byHash, 0, count);
        for (int k = 0; k < count; k++) {
            int keeper = (int) byHash[k];
            for (int j = k + 1;
                    weight[keeper] > 0 && j < count && byHash[j] >> Integer.SIZE == byHash[k] >> Integer.SIZE;
                    j++) {
                int other = (int) byHash[j];
                if (weight[other] > 0 && alike(keeper, other)) {
                    weight[keeper] += weight[other];
                    weight[other] = 0;
                    next[last[keeper]] = other;
                    last[keeper] = last[other];
                }
            }
        }
    }

    /** Elements come in the order of their making, so equal sets are equal lists. Variables are sorted to be so. */
    private boolean alike(int one, int other) {
        int variables = variableCount[one];
        if (variables != variableCount[other] || elementCount[one] != elementCount[other]) {
            return false;
        } else if (variables > 1) {
            Arrays.sort(lists, start[one], start[one] + variables);
            Arrays.sort(lists, start[other], start[other] + variables);
        }
        int length = variables + elementCount[one];
        return Arrays.equals(lists, start[one], start[one] + length, lists, start[other], start[other] + length);
    }

    private void place(int variable) {
        for (int each = variable; each != END; each = next[each]) {
            order[placed++] = each;
        }
        weight[variable] = 0;
    }

    private void enqueue(int variable, int newDegree) {
        degree[variable] = newDegree;
        queue.add(variable, newDegree);
    }

    private static int[] filled(int length) {
        int[] array = new int[length];
        Arrays.fill(array, END);
        return array;
    }
}
