package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DenseRows;
import org.pipekrylov.internal.solver.partition.graph.MinHeap;

/**
 * An order of elimination that makes little fill (Amestoy, Davis and Duff, An approximate minimum degree ordering
 * algorithm). An eliminated variable becomes an element, which stands for the clique of its members. Variables with the
 * same neighbours are merged, and eliminated together.
 */
final class ApproximateMinimumDegree {
    private static final int[] NONE = {};

    /** For a variable: the variables next to it, and the elements that it belongs to. */
    private final int[][] variables;

    private final int[][] elements;

    /** For an element, its members and their weight. One that another has absorbed has none. */
    private final int[][] members;

    private final int[] size;

    /** How many variables one stands for, or 0 once it is merged or eliminated. */
    private final int[] weight;

    private final int[] degree;

    /** Chains of the merged variables. */
    private final int[] next;

    private final int[] last;

    /** The weight of an element's members that the pivot's does not have. */
    private final int[] outside;

    /** Which pivot last met a variable or an element, plus one. */
    private final int[] met;

    private final int[] clique;
    private final int[] scratch;
    private final int[] order;
    private final MinHeap queue;
    private int placed;

    private ApproximateMinimumDegree(int[][] neighbours) {
        int count = neighbours.length;
        variables = neighbours;
        elements = new int[count][];
        members = new int[count][];
        Arrays.fill(elements, NONE);
        Arrays.fill(members, NONE);
        size = new int[count];
        weight = new int[count];
        degree = new int[count];
        next = new int[count];
        Arrays.fill(next, -1);
        last = IntStream.range(0, count).toArray();
        outside = new int[count];
        met = new int[count];
        clique = new int[count];
        scratch = new int[count + 1];
        order = new int[count];
        queue = new MinHeap(count);
    }

    /**
     * {@return the rows of a square matrix, in an order for the pattern of it plus its transpose} The columns are first
     * renamed.
     */
    static int[] of(CompressedRows a, int[] rowOfColumn) {
        int count = a.rows();
        CompressedRows transpose = a.transposed(count);
        int[][] neighbours = new int[count][];
        for (int column = 0; column < count; column++) {
            int row = rowOfColumn[column];
            neighbours[row] = CompressedRows.sortedDistinct(IntStream.concat(
                            Arrays.stream(a.column, a.start[row], a.start[row + 1])
                                    .map(each -> rowOfColumn[each]),
                            Arrays.stream(transpose.column, transpose.start[column], transpose.start[column + 1]))
                    .filter(other -> other != row)
                    .toArray());
        }
        return new ApproximateMinimumDegree(neighbours).order();
    }

    /** {@link DenseRows} are left for the end. */
    private int[] order() {
        int longest = DenseRows.longestSparse(order.length);
        int end = order.length;
        for (int variable = 0; variable < order.length; variable++) {
            if (variables[variable].length > longest) {
                order[--end] = variable;
            } else {
                weight[variable] = 1;
                enqueue(variable, variables[variable].length);
            }
        }
        while (placed < end) {
            double key = queue.topKey();
            int pivot = queue.pop();
            if (weight[pivot] > 0 && (int) key == degree[pivot]) {
                eliminate(pivot);
            }
        }
        return order;
    }

    private void eliminate(int pivot) {
        place(pivot);
        int count = collect(pivot, variables[pivot], 0);
        for (int element : elements[pivot]) {
            count = collect(pivot, members[element], count);
            members[element] = NONE;
        }
        variables[pivot] = NONE;
        elements[pivot] = NONE;
        for (int k = 0; k < count; k++) {
            for (int element : elements[clique[k]]) {
                outside[element] = (met[element] == pivot + 1 ? outside[element] : size[element]) - weight[clique[k]];
                met[element] = pivot + 1;
            }
        }
        long[] byHash = new long[count];
        for (int k = 0; k < count; k++) {
            byHash[k] = (long) prune(clique[k], pivot) << Integer.SIZE | clique[k];
        }
        merge(byHash);
        members[pivot] = Arrays.stream(clique, 0, count)
                .filter(variable -> weight[variable] > 0)
                .toArray();
        for (int variable : members[pivot]) {
            size[pivot] += weight[variable];
        }
        for (int variable : members[pivot]) {
            enqueue(
                    variable,
                    (int) Math.min(order.length - placed, (long) degree[variable] + size[pivot]) - weight[variable]);
        }
    }

    private int collect(int pivot, int[] candidates, int before) {
        int count = before;
        for (int variable : candidates) {
            if (weight[variable] > 0 && met[variable] != pivot + 1) {
                met[variable] = pivot + 1;
                clique[count++] = variable;
            }
        }
        return count;
    }

    /**
     * Drops what the new element covers, leaves the degree beyond that element, and returns a hash of the neighbours.
     */
    private int prune(int variable, int pivot) {
        long beyond = 0;
        int hash = 0;
        int kept = 0;
        for (int element : elements[variable]) {
            if (members[element].length > 0 && outside[element] > 0) {
                scratch[kept++] = element;
                beyond += outside[element];
                hash += element;
            } else {
                members[element] = NONE;
            }
        }
        scratch[kept++] = pivot;
        elements[variable] = Arrays.copyOf(scratch, kept);
        kept = 0;
        for (int other : variables[variable]) {
            if (weight[other] > 0 && met[other] != pivot + 1) {
                scratch[kept++] = other;
                beyond += weight[other];
                hash += other;
            }
        }
        variables[variable] = kept == variables[variable].length ? variables[variable] : Arrays.copyOf(scratch, kept);
        degree[variable] = (int) Math.min(degree[variable], beyond);
        if (beyond == 0) {
            place(variable);
        }
        return hash;
    }

    /** Variables ascend and elements come in the order of their making, so equal sets are equal lists. */
    private void merge(long[] byHash) {
        Arrays.sort(byHash);
        for (int k = 0; k < byHash.length; k++) {
            int keeper = (int) byHash[k];
            for (int j = k + 1;
                    weight[keeper] > 0 && j < byHash.length && byHash[j] >> Integer.SIZE == byHash[k] >> Integer.SIZE;
                    j++) {
                int other = (int) byHash[j];
                if (weight[other] > 0
                        && Arrays.equals(elements[keeper], elements[other])
                        && Arrays.equals(variables[keeper], variables[other])) {
                    weight[keeper] += weight[other];
                    weight[other] = 0;
                    next[last[keeper]] = other;
                    last[keeper] = last[other];
                }
            }
        }
    }

    private void place(int variable) {
        for (int each = variable; each >= 0; each = next[each]) {
            order[placed++] = each;
        }
        weight[variable] = 0;
    }

    /** Of equal degrees, the first variable goes first. */
    private void enqueue(int variable, int newDegree) {
        degree[variable] = newDegree;
        queue.add(variable, newDegree + variable / (order.length + 1.0));
    }
}
