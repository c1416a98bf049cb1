package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;

/**
 * The near-null vectors that follow from what a user has said, or else from the matrix's nodes, for a process's rows.
 */
public final class KnownModes {
    /**
     * In the order in which the ranks find their rows.
     *
     * @param nodeOf for each row, the number of the first row of its node
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Columns(double[] nodeOf, double[][] vectors) {}

    private final boolean whole;
    private final int blockSize;
    private final int count;
    private final boolean given;
    /** Until the vectors are made. */
    private @Nullable Decomposition source;

    private @Nullable Columns columns;

    /** All processes make theirs together. */
    public KnownModes(Decomposition decomposition) {
        InputMatrix input = decomposition.input();
        Discretisation told = input.discretisation();
        whole = input.isWhole();
        blockSize = input.nodes().size();
        given = told.coordinates().length > 1 || told.nearNullSpace().length > 0;
        count = told.nearNullSpace().length + (hasRigidBodyModes(input) ? RigidBodyModes.count(input) : 0);
        source = count > 0 ? decomposition : null;
        if (!whole && count > 0) {
            // That takes messages. A process alone waits until multigrid is built, which may be never.
            columns();
        }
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

    /** {@return a rank's rows of them, unless there is only a constant} */
    @Nullable
    NearNullSpace of(DistributedMatrix rows) {
        if (count == 0) {
            return null;
        }
        Columns all = columns();
        double[] values = new double[Math.multiplyExact(count, rows.rows())];
        IntArrayList starts = new IntArrayList();
        for (int row = 0, before = 0; row < rows.rows(); row++) {
            int index = whole ? rows.userIndex(row) : row;
            if (row == 0 || all.nodeOf[index] != all.nodeOf[before]) {
                starts.addInt(row);
            }
            for (int k = 0; k < count; k++) {
                values[count * row + k] = all.vectors[k][index];
            }
            before = index;
        }
        starts.addInt(rows.rows());
        return new NearNullSpace(starts.toIntArray(), count, values);
    }

    private static boolean hasRigidBodyModes(InputMatrix input) {
        Discretisation told = input.discretisation();
        return told.nearNullSpace().length > 0
                ? told.coordinates().length > 0
                : input.nodes().size() > 1;
    }

    private synchronized Columns columns() {
        if (source != null) {
            Decomposition decomposition = source;
            InputMatrix input = decomposition.input();
            Nodes nodes = input.nodes();
            double[] nodeOf = new double[input.rows()];
            for (int node = 0; node < nodes.count(); node++) {
                Arrays.fill(nodeOf, nodes.start(node), nodes.start(node + 1), input.first() + nodes.start(node));
            }
            List<double[]> vectors = new ArrayList<>(hasRigidBodyModes(input) ? RigidBodyModes.of(input) : List.of());
            vectors.addAll(List.of(input.discretisation().nearNullSpace()));
            columns = new Columns(
                    decomposition.toRanks(nodeOf),
                    vectors.stream()
                            .map(vector -> decomposition.toRanks(normalised(input, vector)))
                            .toArray(double[][]::new));
            source = null;
        }
        return Objects.requireNonNull(columns);
    }

    /** Its squares are then safe from overflow. */
    private static double[] normalised(InputMatrix input, double[] vector) {
        double own = 0;
        for (double value : vector) {
            own = Math.abs(value) > own ? Math.abs(value) : own;
        }
        double largest = input.processes().max(own);
        double[] result = new double[vector.length];
        PlainLoops.scale(largest < Double.MIN_NORMAL ? 0 : 1 / largest, vector, result, 0, vector.length);
        return result;
    }
}
