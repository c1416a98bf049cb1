package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;

/**
 * The motions that do not strain a solid, on some of a process's rows: a constant in each unknown of the nodes, and
 * a rotation in each plane of their coordinates. In a shell the last three unknowns are angles, which are constant only
 * in a rotation.
 */
final class RigidBodyModes {
    private static final int SHELL = 6;
    /** In a node that lacks no unknown, a row keeps the one of its place if that gets this share of the best vote. */
    private static final double ENOUGH = 0.25;

    private RigidBodyModes() {}

    static int count(InputMatrix input) {
        return isShell(input) ? SHELL : input.nodes().unknowns() + planes(input);
    }

    /** Takes the rows of a rank, and the node of each. All ranks call it together. */
    static List<double[]> of(Rank rank, InputMatrix input, int[] rows, int[] nodes) {
        int[] unknowns = new int[rows.length];
        for (int k = 0; k < rows.length; k++) {
            unknowns[k] = unknown(input, rows[k], nodes[k]);
        }
        int planes = planes(input);
        int constants = count(input) - planes;
        double[][] modes = new double[constants + planes][];
        Arrays.setAll(modes, mode -> ArrayPool.doubles(unknowns.length));
        for (int row = 0; row < unknowns.length; row++) {
            if (unknowns[row] < constants) {
                modes[unknowns[row]][row] = 1;
            } else {
                // The angle about one axis turns the plane of the next two.
                modes[constants + (unknowns[row] + 1) % planes][row] = 1;
            }
        }
        double[][] axes = input.discretisation().coordinates();
        for (int from = 0; from < planes; from++) {
            int to = (from + 1) % axes.length;
            addAxis(rank, nodes, unknowns, axes[from], to, 1, modes[constants + from]);
            addAxis(rank, nodes, unknowns, axes[to], from, -1, modes[constants + from]);
        }
        return List.of(modes);
    }

    private static int planes(InputMatrix input) {
        int axes = input.discretisation().coordinates().length;
        return axes > input.nodes().unknowns() ? 0 : axes * (axes - 1) / 2;
    }

    private static boolean isShell(InputMatrix input) {
        return planes(input) == 3 && input.nodes().unknowns() == SHELL;
    }

    /** The axis is centred, since far from its centre a rotation differs from a translation only in its last digits. */
    private static void addAxis(
            Rank rank, int[] nodes, int[] unknowns, double[] axis, int unknown, int sign, double[] rotation) {
        double highest = Double.NEGATIVE_INFINITY;
        double lowest = Double.POSITIVE_INFINITY;
        for (int node : nodes) {
            highest = Math.max(highest, axis[node]);
            lowest = Math.min(lowest, axis[node]);
        }
        double[] range = rank.maxima(highest, -lowest);
        double centre = range[0] / 2 - range[1] / 2;
        for (int row = 0; row < nodes.length; row++) {
            rotation[row] = unknowns[row] == unknown ? sign * (axis[nodes[row]] - centre) : rotation[row];
        }
    }

    /**
     * Returns which of its node's unknowns a row is. Where some are fixed and left out, its place does not tell. But a
     * translation strains nothing, so the entries that cancel a row's diagonal are those of the same unknown.
     */
    private static int unknown(InputMatrix input, int row, int node) {
        Nodes nodes = input.nodes();
        if (nodes.components() > 1) {
            return row / nodes.count();
        } else if (nodes.uniform()) {
            return (input.first() + row) % nodes.size();
        }
        double[] votes = votes(input, row, node);
        int place = row - nodes.start(node);
        int best = place;
        for (int unknown = 0; unknown < votes.length; unknown++) {
            best = votes[unknown] > Math.max(0, votes[best]) ? unknown : best;
        }
        return isWhole(nodes, node) && votes[place] >= ENOUGH * votes[best] ? place : best;
    }

    /** Returns how much of a row's diagonal the entries at each place in other whole nodes cancel. */
    private static double[] votes(InputMatrix input, int row, int node) {
        Nodes nodes = input.nodes();
        double[] votes = new double[nodes.size()];
        double sign = Math.signum(input.stored().get(row, input.first() + row));
        for (int entry = input.rowStart(row), other = node; entry < input.rowStart(row + 1); entry++) {
            int column = input.column(entry) - input.first();
            if (input.owns(input.column(entry))) {
                other = column >= nodes.start(other) && column < nodes.start(other + 1) ? other : nodes.nodeOf(column);
                if (other != node && isWhole(nodes, other)) {
                    votes[column - nodes.start(other)] -= sign * input.value(entry);
                }
            }
        }
        return votes;
    }

    private static boolean isWhole(Nodes nodes, int node) {
        return nodes.start(node + 1) - nodes.start(node) == nodes.size();
    }
}
