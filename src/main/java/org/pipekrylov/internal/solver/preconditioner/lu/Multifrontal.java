package org.pipekrylov.internal.solver.preconditioner.lu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.preconditioner.ordering.AssemblyTree;

/**
 * Gaussian elimination along an {@link AssemblyTree}, with threshold pivoting and delayed pivots (Duff and Reid 1984).
 * It can stop after any node, and go on later. For one rank.
 */
final class Multifrontal {
    /** The work of a multiplication in a dense loop, of an entry that is assembled or stored, and of a node. */
    private static final double PER_MULTIPLICATION = 0.25;

    private static final double PER_ENTRY = 5;
    private static final double PER_NODE = 2000;

    /** The triangles of a larger front would not fit into an array. */
    private static final int LARGEST_FRONT = 46_000;

    /**
     * What a node passes to its parent: a Schur complement, whose first rows and columns are the delayed ones.
     *
     * @param offset where its rows start on the stack
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Contribution(Factors.Front front, int delayed, int offset) {}

    private final CompressedRows a;
    private final CompressedRows transpose;
    private final AssemblyTree tree;
    private final FrontalMatrix front;
    private final List<Factors.Front> done = new ArrayList<>();
    private final List<Contribution> waiting = new ArrayList<>();

    /** The last node whose border had a variable, plus one. */
    private final int[] seenIn;

    private final int[] places;
    private double[] stack = {};
    private int top;

    /** Of the nodes that are left, as the analysis has them. Delays may add to both. */
    private double workAhead;

    private double entriesAhead;
    private double entries;
    private int largest;

    Multifrontal(CompressedRows a, CompressedRows transpose, AssemblyTree tree) {
        this.a = a;
        this.transpose = transpose;
        this.tree = tree;
        front = new FrontalMatrix(a.rows());
        seenIn = new int[a.rows()];
        places = new int[a.rows()];
        for (int node = 0; node < tree.nodes(); node++) {
            foresee(node, 1);
            largest = Math.max(largest, tree.pivots(node) + tree.border[node]);
        }
    }

    /** {@return the work of the nodes that are left} */
    double ahead() {
        return isDone() ? 0 : Math.max(workAhead, next());
    }

    /** {@return that of the next node, with the pivots that were delayed to it} */
    double next() {
        return work(tree.pivots(done.size()) + delayed(), tree.border[done.size()]);
    }

    /** {@return those of L and U, with what the analysis expects of the nodes that are left} */
    double entries() {
        return entries + entriesAhead;
    }

    /** {@return the heap that it will need} Besides the factors, that is a front, and a stack of twice as much. */
    double bytes() {
        int next = isDone() ? 0 : tree.pivots(done.size()) + delayed() + tree.border[done.size()];
        double side = Math.max(largest, next);
        return side > LARGEST_FRONT ? Double.POSITIVE_INFINITY : Double.BYTES * (entries() + 3.5 * side * side);
    }

    boolean isDone() {
        return done.size() == tree.nodes();
    }

    int vanished() {
        return front.vanished;
    }

    List<Factors.Front> fronts() {
        return done;
    }

    /** Eliminates the next node, and returns the work that this took. */
    double step() {
        int node = done.size();
        List<Contribution> children = waiting.subList(waiting.size() - tree.children[node], waiting.size());
        gatherIndices(node, children);
        front.clear();
        for (int k = tree.start[node]; k < tree.start[node + 1]; k++) {
            addOriginal(tree.variables[k], node);
        }
        for (Contribution child : children) {
            extendAdd(child);
        }
        top = children.isEmpty() ? top : children.get(0).offset;
        children.clear();

        front.eliminate();
        Factors.Front factors = front.factors();
        done.add(factors);
        push(factors);
        foresee(node, -1);
        entries += entries(front.pivots, front.size - front.pivots);
        largest = Math.max(largest, front.size);
        return work(front.pivots, front.size - front.pivots);
    }

    private int delayed() {
        int delayed = 0;
        for (int k = waiting.size() - tree.children[done.size()]; k < waiting.size(); k++) {
            delayed += waiting.get(k).delayed;
        }
        return delayed;
    }

    private void gatherIndices(int node, List<Contribution> children) {
        front.size = 0;
        for (int k = tree.start[node]; k < tree.start[node + 1]; k++) {
            front.append(tree.variables[k], tree.variables[k]);
        }
        for (Contribution child : children) {
            for (int k = child.front.pivots(); k < child.front.pivots() + child.delayed; k++) {
                front.append(child.front.rows()[k], child.front.columns()[k]);
            }
        }
        front.summed = front.size;
        for (Contribution child : children) {
            addToBorder(child.front.rows(), child.front.pivots() + child.delayed, child.front.rows().length, node);
        }
        for (int k = tree.start[node]; k < tree.start[node + 1]; k++) {
            int variable = tree.variables[k];
            addToBorder(a.column, a.start[variable], a.start[variable + 1], node);
            addToBorder(transpose.column, transpose.start[variable], transpose.start[variable + 1], node);
        }
    }

    private void addToBorder(int[] variables, int from, int to, int node) {
        for (int k = from; k < to; k++) {
            int variable = variables[k];
            if (tree.nodeOf[variable] > node && seenIn[variable] != node + 1) {
                seenIn[variable] = node + 1;
                front.append(variable, variable);
            }
        }
    }

    /** An entry of the matrix belongs to the first node that has its row or its column. */
    private void addOriginal(int variable, int node) {
        double[] row = front.values[front.rowPlace[variable]];
        for (int entry = a.start[variable]; entry < a.start[variable + 1]; entry++) {
            if (tree.nodeOf[a.column[entry]] >= node) {
                row[front.columnPlace[a.column[entry]]] += a.value[entry];
            }
        }
        int column = front.columnPlace[variable];
        for (int entry = transpose.start[variable]; entry < transpose.start[variable + 1]; entry++) {
            if (tree.nodeOf[transpose.column[entry]] > node) {
                front.values[front.rowPlace[transpose.column[entry]]][column] += transpose.value[entry];
            }
        }
    }

    private void extendAdd(Contribution child) {
        int pivots = child.front.pivots();
        int side = child.front.rows().length - pivots;
        for (int k = 0; k < side; k++) {
            places[k] = front.columnPlace[child.front.columns()[pivots + k]];
        }
        for (int k = 0; k < side; k++) {
            scatterAdd(
                    stack,
                    child.offset + k * side,
                    places,
                    side,
                    front.values[front.rowPlace[child.front.rows()[pivots + k]]]);
        }
    }

    private static void scatterAdd(double[] from, int offset, int[] places, int count, double[] row) {
        for (int k = 0; k < count; k++) {
            row[places[k]] += from[offset + k];
        }
    }

    private void push(Factors.Front factors) {
        int side = front.size - front.pivots;
        long end = top + (long) side * side;
        if (end > Integer.MAX_VALUE - 16) {
            throw new BadInputException("LU's fronts have too many entries for one array; try {--pc auto}");
        } else if (end > stack.length) {
            stack = Arrays.copyOf(stack, (int) Math.min(Integer.MAX_VALUE - 16, end + end / 2));
        }
        waiting.add(new Contribution(factors, front.summed - front.pivots, top));
        for (int row = front.pivots; row < front.size; row++, top += side) {
            System.arraycopy(front.values[row], front.pivots, stack, top, side);
        }
    }

    private void foresee(int node, int sign) {
        workAhead += sign * work(tree.pivots(node), tree.border[node]);
        entriesAhead += sign * entries(tree.pivots(node), tree.border[node]);
    }

    private static double entries(double pivots, double border) {
        return pivots * (pivots + 2 * border);
    }

    private static double work(double pivots, double border) {
        double size = pivots + border;
        return PER_MULTIPLICATION * pivots * (border * size + pivots * pivots / 3) + PER_ENTRY * size * size + PER_NODE;
    }
}
