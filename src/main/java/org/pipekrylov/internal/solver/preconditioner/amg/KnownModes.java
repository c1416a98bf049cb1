package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;
import org.pipekrylov.value.Partitioning;

/**
 * The near-null vectors that follow from what a user has said, or else from the matrix's nodes. Each rank makes its own
 * rows of them when multigrid is first built, which may be never.
 */
public final class KnownModes {
    private final int blockSize;
    private final int count;
    private final boolean given;

    /** Whether the unknowns of a node are not side by side on a rank, so that each row must stand alone. */
    private final boolean apart;

    /** For each rank of this process. */
    private final @Nullable NearNullSpace[] made;

    /** Until they are made. */
    private volatile @Nullable Decomposition source;

    /** All processes make theirs together. */
    public KnownModes(Decomposition decomposition) {
        InputMatrix input = decomposition.input();
        Discretisation told = input.discretisation();
        // Components that follow each other are brought together only by a partition of the graph.
        apart = input.nodes().components() > 1
                && !Set.of(Partitioning.BAND, Partitioning.GRAPH)
                        .contains(decomposition.partition().kind());
        blockSize = apart ? 1 : input.nodes().unknowns();
        given = told.coordinates().length > 1 || told.nearNullSpace().length > 0;
        count = told.nearNullSpace().length + (hasRigidBodyModes(input) ? RigidBodyModes.count(input) : 0);
        made = new NearNullSpace[input.isWhole() ? decomposition.partition().ranks() : 1];
        source = count > 0 ? decomposition : null;
    }

    /** {@return how many vectors there are, or 0 for a constant} */
    public int count() {
        return count;
    }

    public int blockSize() {
        return blockSize;
    }

    /** {@return how many rotations a solid with such nodes would have that are not among them} */
    public int missing() {
        return given || blockSize == 1 ? 0 : blockSize == 2 ? 1 : 3;
    }

    /** {@return a rank's rows of them, unless there is only a constant} All ranks call it together. */
    @Nullable
    NearNullSpace of(Rank rank, DistributedMatrix rows) {
        int slot = rank.id() % made.length;
        if (count > 0 && made[slot] == null) {
            made[slot] = make(rank, rows, Objects.requireNonNull(source));
            // That took a reduction, so every rank has the source by now.
            source = null;
        }
        return made[slot];
    }

    private boolean hasRigidBodyModes(InputMatrix input) {
        Discretisation told = input.discretisation();
        return !apart && (told.nearNullSpace().length > 0 ? told.coordinates().length > 0 : blockSize > 1);
    }

    /** A thread reads the rows that it owns. A process has only those that it was given, and sends them on. */
    private NearNullSpace make(Rank rank, DistributedMatrix owned, Decomposition decomposition) {
        InputMatrix input = decomposition.input();
        int[] rows = new int[input.isWhole() ? owned.rows() : input.rows()];
        int[] nodes = new int[rows.length];
        double[] nodeStarts = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            rows[k] = input.isWhole() ? owned.userIndex(k) : k;
            nodes[k] = input.nodes().nodeOf(rows[k]);
            nodeStarts[k] = input.first() + (apart ? rows[k] : input.nodes().start(nodes[k]));
        }
        List<double[]> vectors =
                new ArrayList<>(hasRigidBodyModes(input) ? RigidBodyModes.of(rank, input, rows, nodes) : List.of());
        for (double[] vector : input.discretisation().nearNullSpace()) {
            vectors.add(picked(vector, rows));
        }
        double[] values = ArrayPool.doubles(Math.multiplyExact(count, owned.rows()));
        for (int k = 0; k < count; k++) {
            double[] vector = decomposition.toRanks(normalised(rank, vectors.get(k)));
            for (int row = 0; row < vector.length; row++) {
                values[count * row + k] = vector[row];
            }
        }
        return new NearNullSpace(changes(decomposition.toRanks(nodeStarts)), count, values);
    }

    private static double[] picked(double[] vector, int[] rows) {
        double[] picked = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            picked[k] = vector[rows[k]];
        }
        return picked;
    }

    /** Returns where each run of equal values starts, and then their number. */
    private static int[] changes(double[] values) {
        IntArrayList starts = new IntArrayList();
        for (int row = 0; row < values.length; row++) {
            if (row == 0 || values[row] != values[row - 1]) {
                starts.addInt(row);
            }
        }
        starts.addInt(values.length);
        return starts.toIntArray();
    }

    /** Scales it in place, so that its squares are safe from overflow. */
    private static double[] normalised(Rank rank, double[] vector) {
        double own = 0;
        for (double value : vector) {
            own = Math.abs(value) > own ? Math.abs(value) : own;
        }
        double largest = rank.max(own);
        PlainLoops.scale(largest < Double.MIN_NORMAL ? 0 : 1 / largest, vector, vector, 0, vector.length);
        return vector;
    }
}
