package org.pipekrylov.internal.solver.matrix;

import org.agrona.collections.IntHashSet;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Finds unknowns that are ordered by component: the x of all nodes, then all y, then all z. The matrix then consists of
 * square blocks that all have the mesh's pattern.
 */
final class ComponentOrder {
    private static final int SAMPLES = 48;

    /** The rows of one node share this much of their neighbours, even where assembly has dropped zeros. */
    private static final double ALIKE = 0.7;

    /** Each has entries in every component, and reaches this share of its neighbours both in its own and in others. */
    private static final double MIXED = 0.4;

    /** A longer row is no node's. */
    private static final int LONGEST = 2000;

    private ComponentOrder() {}

    /** {@return how many components a whole matrix has in that order, or 1} */
    static int of(SparseMatrix a) {
        // Four components would pass for two as well.
        for (int components = Nodes.LARGEST_IMPLIED; components > 1; components--) {
            if (a.rows() % components == 0 && a.rows() / components >= SAMPLES && fits(a, a.rows() / components)) {
                return components;
            }
        }
        return 1;
    }

    private static boolean fits(SparseMatrix a, int nodes) {
        int misfits = 0;
        for (int sample = 0; sample < SAMPLES && misfits <= SAMPLES / 4; sample++) {
            misfits += isNode(a, (int) (RowRandom.of(0, sample) * nodes), nodes) ? 0 : 1;
        }
        return misfits <= SAMPLES / 4;
    }

    private static boolean isNode(SparseMatrix a, int node, int nodes) {
        IntHashSet all = new IntHashSet();
        int fewest = Integer.MAX_VALUE;
        for (int row = node; row < a.rows(); row += nodes) {
            if (a.rowStart(row + 1) - a.rowStart(row) > LONGEST) {
                return false;
            }
            IntHashSet components = new IntHashSet();
            IntHashSet own = new IntHashSet();
            IntHashSet others = new IntHashSet();
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                int component = a.column(entry) / nodes;
                components.add(component);
                (component == row / nodes ? own : others).add(a.column(entry) % nodes);
            }
            int apart = own.size() + others.size();
            own.addAll(others);
            if (components.size() < a.rows() / nodes
                    || apart - own.size() < MIXED * (own.size() - 1)
                    || apart - own.size() < 2) {
                return false;
            }
            all.addAll(own);
            fewest = Math.min(fewest, own.size());
        }
        return fewest >= ALIKE * all.size();
    }
}
