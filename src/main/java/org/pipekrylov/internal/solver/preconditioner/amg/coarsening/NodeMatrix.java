package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.Partition;

/**
 * A matrix with a row for each node of another. Its entries are the norms of that one's blocks, as if for diffusion.
 */
final class NodeMatrix {
    final DistributedMatrix norms;
    /** For each local column of the other matrix, the local index of its node. */
    final int[] nodeOf;
    /** The rows that are left to the smoother, as those of fixed unknowns are, in whatever units they come. */
    final boolean[] isolated;

    /** All ranks make theirs together. */
    NodeMatrix(Rank rank, DistributedMatrix level, Diagonal diagonal, NearNullSpace modes) {
        Partition owners = rank.gather(Message.ofInts(modes.nodes()), Partition::ofCounts);
        int[] starts = modes.nodeStarts();
        int[] numbers = ArrayPool.ints(level.localColumns());
        double[] scales = ArrayPool.doubles(numbers.length);
        for (int node = 0; node < modes.nodes(); node++) {
            for (int row = starts[node]; row < starts[node + 1]; row++) {
                numbers[row] = owners.first(rank.id()) + node;
                scales[row] = diagonal.values[row] == 0 ? 0 : 1 / Math.sqrt(Math.abs(diagonal.values[row]));
            }
        }
        level.halo().fillGhosts(rank, numbers);
        level.halo().fillGhosts(rank, scales);
        HaloPlan halo = new HaloPlan(owners, rank.id(), Arrays.copyOfRange(numbers, level.rows(), numbers.length));
        nodeOf = Arrays.stream(numbers).map(halo::localIndex).toArray();
        CompressedRows a = level.localRows();
        isolated = new boolean[a.rows()];
        CompressedRows blocks = new CompressedRows(modes.nodes(), a.entries() / 5);
        SparseAccumulator squares = new SparseAccumulator(modes.nodes() + halo.ghostCount());
        for (int node = 0; node < modes.nodes(); node++) {
            for (int row = starts[node]; row < starts[node + 1]; row++) {
                isolated[row] = addSquares(a, row, scales, squares) < 1 + Diagonal.DOMINATED;
            }
            squares.moveTo(blocks);
            for (int entry = blocks.start[node]; entry < blocks.start[node + 1]; entry++) {
                blocks.value[entry] = (blocks.column[entry] == node ? 1 : -1) * Math.sqrt(blocks.value[entry]);
            }
        }
        norms = DistributedMatrix.of(blocks, halo);
    }

    /** Returns the sum of the sizes of a row's entries, once the matrix is scaled to a unit diagonal. */
    private double addSquares(CompressedRows a, int row, double[] scales, SparseAccumulator squares) {
        double sum = 0;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            double scaled = a.value[entry] * scales[row] * scales[a.column[entry]];
            squares.add(nodeOf[a.column[entry]], scaled * scaled);
            sum += Math.abs(scaled);
        }
        return sum;
    }
}
