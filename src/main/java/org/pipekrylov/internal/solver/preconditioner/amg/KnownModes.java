package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
    private static final int SHELL = 6;
    /** In a node that lacks unknowns, a row keeps its place's label if that gets this share of the best vote. */
    private static final double ENOUGH = 0.25;

    private final boolean whole;
    private final int blockSize;
    private final boolean given;
    /** For each row, the number of the first row of its node. */
    private final double[] nodeOf;

    private final List<double[]> vectors;

    /** All processes make theirs together. */
    public KnownModes(Decomposition decomposition) {
        InputMatrix input = decomposition.input();
        Discretisation told = input.discretisation();
        Nodes nodes = input.nodes();
        whole = input.isWhole();
        blockSize = nodes.size();
        given = told.coordinates().length > 1 || told.nearNullSpace().length > 0;
        boolean constant = blockSize == 1 && told.nearNullSpace().length == 0;
        int[] firstRows = new int[constant ? 0 : input.rows()];
        for (int node = 0; node < nodes.count() && !constant; node++) {
            Arrays.fill(firstRows, nodes.start(node), nodes.start(node + 1), nodes.start(node));
        }
        List<double[]> all = new ArrayList<>();
        if (!constant && (told.coordinates().length > 0 || told.nearNullSpace().length == 0)) {
            all.addAll(rigidBodyModes(input, unknowns(input, firstRows)));
        }
        all.addAll(Arrays.stream(told.nearNullSpace())
                .map(vector -> normalised(input, vector))
                .toList());
        vectors = all.stream().map(decomposition::toRanks).toList();
        nodeOf = constant
                ? new double[0]
                : decomposition.toRanks(Arrays.stream(firstRows)
                        .mapToDouble(row -> input.first() + row)
                        .toArray());
    }

    /** {@return how many vectors there are, or 0 for a constant} */
    public int count() {
        return vectors.size();
    }

    /** {@return how many rotations a solid with such nodes would have that are not among them} */
    public int missing() {
        return given || blockSize == 1 ? 0 : blockSize == 2 ? 1 : 3;
    }

    /** {@return a rank's rows of them, unless there is only a constant} */
    @Nullable
    NearNullSpace of(DistributedMatrix rows) {
        if (vectors.isEmpty()) {
            return null;
        }
        int[] indices = IntStream.range(0, rows.rows())
                .map(row -> whole ? rows.userIndex(row) : row)
                .toArray();
        double[] values = new double[Math.multiplyExact(vectors.size(), indices.length)];
        Arrays.setAll(values, k -> vectors.get(k % vectors.size())[indices[k / vectors.size()]]);
        return new NearNullSpace(
                IntStream.rangeClosed(0, indices.length)
                        .filter(row ->
                                row == 0 || row == indices.length || nodeOf[indices[row]] != nodeOf[indices[row - 1]])
                        .toArray(),
                vectors.size(),
                values);
    }

    /**
     * Returns a constant in each unknown, and a rotation in each plane of the coordinates. In a shell, the last three
     * unknowns are angles, which turn with it.
     */
    private List<double[]> rigidBodyModes(InputMatrix input, int[] unknowns) {
        double[][] axes = input.discretisation().coordinates();
        int planes = axes.length > blockSize ? 0 : axes.length * (axes.length - 1) / 2;
        boolean shell = planes == 3 && blockSize == SHELL;
        List<double[]> modes = new ArrayList<>();
        for (int unknown = 0; unknown < (shell ? planes : blockSize); unknown++) {
            int each = unknown;
            modes.add(Arrays.stream(unknowns)
                    .mapToDouble(own -> own == each ? 1 : 0)
                    .toArray());
        }
        Nodes nodes = input.nodes();
        for (int from = 0; from < planes; from++) {
            int to = (from + 1) % axes.length;
            double[] along = centred(input, axes[from]);
            double[] across = centred(input, axes[to]);
            int angle = shell ? planes + (from + 2) % planes : -1;
            double[] rotation = new double[unknowns.length];
            for (int node = 0; node < nodes.count(); node++) {
                for (int row = nodes.start(node); row < nodes.start(node + 1); row++) {
                    rotation[row] = unknowns[row] == from
                            ? -across[node]
                            : unknowns[row] == to ? along[node] : unknowns[row] == angle ? 1 : 0;
                }
            }
            modes.add(normalised(input, rotation));
        }
        return modes;
    }

    /** Far from its centre, a rotation differs from a translation only in its last digits. */
    private static double[] centred(InputMatrix input, double[] axis) {
        DoubleSummaryStatistics range = Arrays.stream(axis).summaryStatistics();
        double centre =
                input.processes().max(range.getMax()) / 2 + input.processes().min(range.getMin()) / 2;
        return Arrays.stream(axis).map(place -> place - centre).toArray();
    }

    /** Its squares are then safe from overflow. */
    private static double[] normalised(InputMatrix input, double[] vector) {
        double largest =
                input.processes().max(Arrays.stream(vector).map(Math::abs).max().orElse(0));
        return Arrays.stream(vector)
                .map(value -> largest == 0 ? 0 : value / largest)
                .toArray();
    }

    /**
     * Returns which of a node's unknowns each row is. Where some are fixed and left out, its place does not tell. But a
     * translation strains nothing, so the entries that cancel a row's diagonal are those of the same unknown.
     */
    private int[] unknowns(InputMatrix input, int[] firstRows) {
        int[] unknowns = new int[firstRows.length];
        boolean uniform = input.nodes().uniform();
        Arrays.setAll(unknowns, row -> uniform ? (input.first() + row) % blockSize : row - firstRows[row]);
        double[] votes = new double[blockSize];
        for (int row = 0; row < unknowns.length && !uniform; row++) {
            Arrays.fill(votes, 0);
            double sign = Math.signum(input.stored().get(row, input.first() + row));
            for (int entry = input.rowStart(row); entry < input.rowStart(row + 1); entry++) {
                int other = input.column(entry) - input.first();
                if (input.owns(input.column(entry))
                        && firstRows[other] != firstRows[row]
                        && complete(firstRows, other)) {
                    votes[unknowns[other]] -= sign * input.value(entry);
                }
            }
            int best = IntStream.range(0, blockSize)
                    .reduce((one, other) -> votes[other] > votes[one] ? other : one)
                    .orElseThrow();
            boolean placed = complete(firstRows, row) && votes[unknowns[row]] >= ENOUGH * votes[best];
            unknowns[row] = placed || votes[best] <= 0 ? unknowns[row] : best;
        }
        return unknowns;
    }

    private boolean complete(int[] firstRows, int row) {
        int last = firstRows[row] + blockSize - 1;
        return last < firstRows.length && firstRows[last] == firstRows[row];
    }
}
