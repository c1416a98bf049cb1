package org.pipekrylov.internal.common.stencil;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.pipekrylov.internal.common.Workers;

/**
 * Linear elasticity on a box of unit cubes with trilinear elements, clamped at x = 0, whose nodes there are left out.
 * The integrals are products of those along each axis. They are summed as whole numbers, so the matrix is exactly
 * symmetric, and what cancels is not stored.
 */
public final class Elasticity extends GridMatrix {
    private static final int AXES = 3;
    /** Lame's constants for E = 1 and a Poisson ratio of 0.3, in 26ths. */
    private static final int LAMBDA = 15;

    private static final int MU = 10;
    /** Those 26ths, and the sixths of an integral along each axis. */
    private static final double DENOMINATOR = 26 * 6 * 6 * 6;

    /** A row's entries: for each, the steps to the other node along the axes, its unknown there, and the value. */
    private record Entry(int dx, int dy, int dz, int unknown, double value) {}

    /**
     * Rows differ only by their unknown, and by which faces of the box their node touches. Counting the entries of some
     * rows finds all their kinds, so the workers that then fill them only read this.
     */
    private final Entry[][] known = new Entry[4 * 4 * 4 * AXES][];

    public Elasticity(int nx, int ny, int nz) {
        super("elasticity3d", "cube", nx, ny, nz);
    }

    @Override
    public int blockSize() {
        return AXES;
    }

    @Override
    public double[][] coordinates(int firstNode, int endNode, Workers team) {
        double[][] axes = new double[AXES][endNode - firstNode];
        team.ranges(endNode - firstNode, (worker, from, to) -> {
            for (int node = firstNode + from; node < firstNode + to; node++) {
                axes[0][node - firstNode] = node % nx + 1;
                axes[1][node - firstNode] = node / nx % (ny + 1);
                axes[2][node - firstNode] = Math.floorDiv(node / nx, ny + 1);
            }
        });
        return axes;
    }

    @Override
    public long entriesBefore(int row) {
        int node = row / AXES;
        int x = node % nx;
        int y = node / nx % (ny + 1);
        int z = node / nx / (ny + 1);
        double entries = sum(z, nz, this::inPlane)
                + sum(y, ny, line -> inLine(line, z))
                + sum(x, nx - 1, point -> atNode(point, y, z));
        for (int unknown = 0; unknown < row % AXES; unknown++) {
            entries += row(x, y, z, unknown).length;
        }
        return (long) entries;
    }

    @Override
    double allRows() {
        return AXES * (double) nx * (ny + 1.0) * (nz + 1.0);
    }

    @Override
    double allEntries() {
        return sum(nz + 1L, nz, this::inPlane);
    }

    @Override
    Filler filler(Rows rows, int first) {
        return (from, to, firstEntry) -> {
            for (int row = from, next = firstEntry; row < to; row++) {
                next = addRow(rows, row, next);
                rows.start()[row - first + 1] = next;
            }
        };
    }

    /** Returns the entry after its last. */
    private int addRow(Rows rows, int row, int firstEntry) {
        int node = row / AXES;
        int next = firstEntry;
        for (Entry entry : row(node % nx, node / nx % (ny + 1), node / nx / (ny + 1), row % AXES)) {
            rows.column()[next] = AXES * (node + entry.dx + nx * (entry.dy + (ny + 1) * entry.dz)) + entry.unknown;
            rows.value()[next++] = entry.value;
        }
        return next;
    }

    private double inPlane(int z) {
        return sum(ny + 1L, ny, y -> inLine(y, z));
    }

    private double inLine(int y, int z) {
        return sum(nx, nx - 1, x -> atNode(x, y, z));
    }

    private double atNode(int x, int y, int z) {
        return row(x, y, z, 0).length + row(x, y, z, 1).length + row(x, y, z, 2).length;
    }

    /** Sums over so many of the places from 0 to a last one, which are alike but for the two ends. */
    private static double sum(long count, int last, IntToDoubleFunction at) {
        long inner = Math.min(count, last) - 1;
        return (count > 0 ? at.applyAsDouble(0) : 0)
                + (inner > 0 ? (double) inner * at.applyAsDouble(1) : 0)
                + (count > last && last > 0 ? at.applyAsDouble(last) : 0);
    }

    private Entry[] row(int x, int y, int z, int unknown) {
        int key = AXES * (ends(x, nx - 1) + 4 * ends(y, ny) + 16 * ends(z, nz)) + unknown;
        if (known[key] == null) {
            known[key] = assemble(x, y, z, unknown);
        }
        return known[key];
    }

    private static int ends(int place, int last) {
        return (place == 0 ? 1 : 0) + (place == last ? 2 : 0);
    }

    private Entry[] assemble(int x, int y, int z, int unknown) {
        int[] before = {1, y > 0 ? 1 : 0, z > 0 ? 1 : 0};
        int[] after = {x < nx - 1 ? 1 : 0, y < ny ? 1 : 0, z < nz ? 1 : 0};
        List<Entry> entries = new ArrayList<>();
        for (int neighbour = 0; neighbour < 27; neighbour++) {
            int[] step = {neighbour % 3 - 1, neighbour / 3 % 3 - 1, neighbour / 9 - 1};
            for (int other = 0; other < AXES && x + step[0] >= 0; other++) {
                int value = LAMBDA * integral(before, after, step, unknown, other)
                        + MU * integral(before, after, step, other, unknown);
                for (int axis = 0; axis < AXES && other == unknown; axis++) {
                    value += MU * integral(before, after, step, axis, axis);
                }
                if (value != 0) {
                    entries.add(new Entry(step[0], step[1], step[2], other, value / DENOMINATOR));
                }
            }
        }
        return entries.toArray(Entry[]::new);
    }

    /**
     * Integrates the derivative of a node's shape function along one axis times that of a neighbour's along another.
     * Along each axis there are 0 or 1 cubes before the node and after it.
     */
    private static int integral(int[] before, int[] after, int[] step, int ownAxis, int otherAxis) {
        int product = 1;
        for (int axis = 0; axis < AXES; axis++) {
            boolean own = axis == ownAxis;
            boolean other = axis == otherAxis;
            product *= (step[axis] <= 0
                            ? before[axis] * sixths(own ? 1 : 0, other ? 1 + 2 * step[axis] : 0, step[axis])
                            : 0)
                    + (step[axis] >= 0
                            ? after[axis] * sixths(own ? -1 : 0, other ? 2 * step[axis] - 1 : 0, step[axis])
                            : 0);
        }
        return product;
    }

    /** Integrates two linear functions over one interval. Each is replaced by its slope, unless that is given as 0. */
    private static int sixths(int ownSlope, int otherSlope, int step) {
        if (ownSlope == 0 && otherSlope == 0) {
            return step == 0 ? 2 : 1;
        }
        return ownSlope == 0 || otherSlope == 0 ? 3 * (ownSlope + otherSlope) : 6 * ownSlope * otherSlope;
    }
}
