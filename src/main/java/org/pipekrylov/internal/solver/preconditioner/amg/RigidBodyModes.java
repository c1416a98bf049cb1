package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;

/**
 * The motions that do not strain a solid, on a process's rows: a constant in each unknown of the nodes, and a rotation
 * in each plane of their coordinates. In a shell the last three unknowns are angles, which are constant only in a
 * rotation.
 */
final class RigidBodyModes {
    private static final int SHELL = 6;
    /** In a node that lacks no unknown, a row keeps the one of its place if that gets this share of the best vote. */
    private static final double ENOUGH = 0.25;

    private RigidBodyModes() {}

    static int count(InputMatrix input) {
        return isShell(input) ? SHELL : input.nodes().size() + planes(input);
    }

    /** All processes call it together. */
    static List<double[]> of(InputMatrix input) {
        Nodes nodes = input.nodes();
        int[] unknowns = unknowns(input, nodes);
        int planes = planes(input);
        int constants = count(input) - planes;
        double[][] modes = new double[constants + planes][unknowns.length];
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
            addAxis(input, unknowns, axes[from], to, 1, modes[constants + from]);
            addAxis(input, unknowns, axes[to], from, -1, modes[constants + from]);
        }
        return List.of(modes);
    }

    private static int planes(InputMatrix input) {
        int axes = input.discretisation().coordinates().length;
        return axes > input.nodes().size() ? 0 : axes * (axes - 1) / 2;
    }

    private static boolean isShell(InputMatrix input) {
        return planes(input) == 3 && input.nodes().size() == SHELL;
    }

    /** The axis is centred, since far from its centre a rotation differs from a translation only in its last digits. */
    private static void addAxis(
            InputMatrix input, int[] unknowns, double[] axis, int unknown, int sign, double[] rotation) {
        DoubleSummaryStatistics range = Arrays.stream(axis).summaryStatistics();
        double centre =
                input.processes().max(range.getMax()) / 2 + input.processes().min(range.getMin()) / 2;
        Nodes nodes = input.nodes();
        for (int node = 0; node < axis.length; node++) {
            for (int row = nodes.start(node); row < nodes.start(node + 1); row++) {
                rotation[row] = unknowns[row] == unknown ? sign * (axis[node] - centre) : rotation[row];
            }
        }
    }

    /**
     * Returns which of a node's unknowns each row is. Where some are fixed and left out, its place does not tell. But a
     * translation strains nothing, so the entries that cancel a row's diagonal are those of the same unknown.
     */
    private static int[] unknowns(InputMatrix input, Nodes nodes) {
        int[] places = new int[input.rows()];
        if (nodes.uniform()) {
            Arrays.setAll(places, row -> (input.first() + row) % nodes.size());
            return places;
        }
        for (int node = 0; node < nodes.count(); node++) {
            for (int first = nodes.start(node), end = nodes.start(node + 1), row = first; row < end; row++) {
                places[row] = end - first == nodes.size() ? row - first : -1;
            }
        }
        int[] unknowns = new int[places.length];
        for (int node = 0; node < nodes.count(); node++) {
            for (int first = nodes.start(node), end = nodes.start(node + 1), row = first; row < end; row++) {
                unknowns[row] = vote(input, row, first, end, places);
            }
        }
        return unknowns;
    }

    /** Takes a row with those of its node, and the places of the rows in whole nodes. */
    private static int vote(InputMatrix input, int row, int first, int end, int[] places) {
        double[] votes = new double[input.nodes().size()];
        double sign = Math.signum(input.stored().get(row, input.first() + row));
        for (int entry = input.rowStart(row); entry < input.rowStart(row + 1); entry++) {
            int other = input.column(entry) - input.first();
            if (input.owns(input.column(entry)) && (other < first || other >= end) && places[other] >= 0) {
                votes[places[other]] -= sign * input.value(entry);
            }
        }
        int best = row - first;
        for (int unknown = 0; unknown < votes.length; unknown++) {
            best = votes[unknown] > Math.max(0, votes[best]) ? unknown : best;
        }
        return places[row] >= 0 && votes[places[row]] >= ENOUGH * votes[best] ? places[row] : best;
    }
}
