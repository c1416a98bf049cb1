package org.pipekrylov.internal.solver.preconditioner.ordering;

/**
 * The symbolic analysis of a multifrontal factorisation (Duff and Reid 1983). Each node eliminates some variables in a
 * dense <i>front</i>, whose other variables, its <i>border</i>, go on to the parent's. Nodes are numbered so that each
 * directly follows its subtree, and the last is the root.
 */
public final class AssemblyTree {
    /** A node joins its parent if that stores no more zeros than this, which cost less than a front of its own. */
    private static final int FEW_ZEROS = 32;

    /** Or if they are no more than this share of what the two store together. */
    private static final double SHARE_OF_ZEROS = 0.1;

    /** The variables, node by node, and where each node's start. */
    public final int[] variables;

    public final int[] start;
    public final int[] nodeOf;
    public final int[] children;
    public final int[] border;

    /** Takes nodes that come before their parents, each with its first place in an order. The last is the root. */
    AssemblyTree(int[] order, int[] first, int[] parents, int[] borders) {
        int count = parents.length;
        int[] pivots = new int[count];
        for (int node = 0; node < count; node++) {
            pivots[node] = first[node + 1] - first[node];
        }
        boolean[] joined = amalgamate(pivots, parents, borders);
        int[] numbers = postorder(parents, joined);

        int nodes = numbers[count - 1] + 1;
        start = new int[nodes + 1];
        children = new int[nodes];
        border = new int[nodes];
        for (int node = 0; node < count; node++) {
            if (!joined[node]) {
                start[numbers[node] + 1] = pivots[node];
                border[numbers[node]] = borders[node];
                children[numbers[parents[node]]] += node + 1 < count ? 1 : 0;
            }
        }
        for (int node = 0; node < nodes; node++) {
            start[node + 1] += start[node];
        }
        variables = new int[order.length];
        nodeOf = new int[order.length];
        int[] free = start.clone();
        for (int node = 0; node < count; node++) {
            for (int place = first[node]; place < first[node + 1]; place++) {
                variables[free[numbers[node]]++] = order[place];
                nodeOf[order[place]] = numbers[node];
            }
        }
    }

    public int nodes() {
        return border.length;
    }

    public int pivots(int node) {
        return start[node + 1] - start[node];
    }

    /** Returns which nodes join their parents, whose pivots it raises. */
    private static boolean[] amalgamate(int[] pivots, int[] parents, int[] borders) {
        boolean[] joined = new boolean[parents.length];
        double[] zeros = new double[parents.length];
        for (int node = 0; node + 1 < parents.length; node++) {
            int parent = parents[node];
            double added = (double) pivots[node] * (pivots[parent] + borders[parent] - borders[node]);
            double all = zeros[node] + zeros[parent] + added;
            double together = pivots[node] + pivots[parent];
            if (all <= Math.max(FEW_ZEROS, SHARE_OF_ZEROS * together * (together / 2 + borders[parent]))) {
                joined[node] = true;
                zeros[parent] = all;
                pivots[parent] += pivots[node];
            }
        }
        return joined;
    }

    /** Returns each node's new number, which is its parent's if it has joined that. */
    private static int[] postorder(int[] parents, boolean[] joined) {
        int root = parents.length - 1;
        int[] below = new int[parents.length];
        for (int node = 0; node < root; node++) {
            below[parents[node]] += below[node] + (joined[node] ? 0 : 1);
        }
        // From the root down, each node takes the highest numbers that its parent has left.
        int[] numbers = new int[parents.length];
        int[] left = new int[parents.length];
        numbers[root] = below[root];
        left[root] = below[root];
        for (int node = root - 1; node >= 0; node--) {
            int parent = parents[node];
            left[node] = left[parent] - (joined[node] ? 0 : 1);
            numbers[node] = joined[node] ? numbers[parent] : left[node];
            left[parent] = left[node] - below[node];
        }
        return numbers;
    }
}
