package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/**
 * Compressed rows of dense 3 x 3 blocks, for products of matrices whose rows form nodes. One look at a column then
 * serves 27 multiplications. Each row and column has a <i>slot</i>: four times its block, plus its place within that.
 */
final class BlockMatrix {
    private static final int SIDE = 3;
    private static final int BLOCK = SIDE * SIDE;

    /** A slot is taken apart by a shift and a mask, since C1 would really divide by three. */
    private static final int SHIFT = 2;

    private static final int WITHIN = 3;

    private final int[] start;
    /** For each block column, where the newest block row that uses it has its block. */
    private final int[] placeOf;

    private int[] column;
    private double[] value;
    private int rows;
    private int blocks;

    private BlockMatrix(int rowCapacity, int columns, int blockCapacity) {
        start = ArrayPool.ints(rowCapacity + 1);
        placeOf = ArrayPool.ints(columns);
        Arrays.fill(placeOf, -1);
        column = ArrayPool.ints(blockCapacity);
        value = ArrayPool.doubles(Math.multiplyExact(BLOCK, blockCapacity));
    }

    /** {@return the slots of so many indices, of which the first form nodes that each start a block} */
    static int[] slots(int[] nodeStarts, int count) {
        int[] slots = ArrayPool.ints(count);
        for (int index = 0, node = 0, next = 0; index < count; index++) {
            if (node < nodeStarts.length && index == nodeStarts[node]) {
                next = (next + SIDE - 1) / SIDE * SIDE;
                node++;
            }
            slots[index] = ((next / SIDE) << SHIFT) + next % SIDE;
            next++;
        }
        return slots;
    }

    /** {@return R A P, given the slots of A's local indices, and the number of P's columns} */
    static CompressedRows product(CompressedRows r, CompressedRows a, CompressedRows p, int[] fine, int coarseColumns) {
        int[] coarse = slots(new int[0], Math.max(r.rows(), coarseColumns));
        BlockMatrix left = of(r, coarse, fine, BLOCK);
        BlockMatrix middle = of(a, fine, fine, BLOCK / 2 + 1);
        BlockMatrix right = of(p, fine, coarse, BLOCK);
        BlockMatrix partial = new BlockMatrix(1, middle.placeOf.length, 512);
        BlockMatrix sum = new BlockMatrix(1, right.placeOf.length, 512);
        CompressedRows product = new CompressedRows(r.rows(), p.entries() / 3 * 2);
        for (int row = 0; row < left.rows; row++) {
            partial.setToProduct(left, row, middle);
            sum.setToProduct(partial, 0, right);
            for (int within = 0; within < SIDE && product.rows() < r.rows(); within++) {
                sum.appendRow(within, product);
            }
        }
        return product;
    }

    /** Returns how many blocks so many of some slots lie in. */
    private static int blocksIn(int[] slots, int count) {
        return count == 0 ? 0 : (slots[count - 1] >> SHIFT) + 1;
    }

    private static BlockMatrix of(CompressedRows source, int[] rowSlots, int[] columnSlots, int entriesPerBlock) {
        BlockMatrix matrix = new BlockMatrix(
                blocksIn(rowSlots, source.rows()),
                blocksIn(columnSlots, columnSlots.length),
                source.entries() / entriesPerBlock + 1024);
        for (int row = 0; row < source.rows(); row++) {
            matrix.scatter(source, row, SIDE * (rowSlots[row] & WITHIN), columnSlots);
            if (row + 1 == source.rows() || (rowSlots[row + 1] & WITHIN) == 0) {
                matrix.start[++matrix.rows] = matrix.blocks;
            }
        }
        return matrix;
    }

    private void scatter(CompressedRows source, int row, int offset, int[] columnSlots) {
        int first = start[rows];
        reserve(source.length(row));
        for (int entry = source.start[row], end = source.start[row + 1]; entry < end; entry++) {
            int slot = columnSlots[source.column[entry]];
            int block = placeOf[slot >> SHIFT];
            block = block < first ? append(slot >> SHIFT) : block;
            value[BLOCK * block + offset + (slot & WITHIN)] = source.value[entry];
        }
    }

    private void reserve(int more) {
        if (more > column.length - blocks) {
            column = Arrays.copyOf(column, blocks + blocks / 2 + more);
            value = Arrays.copyOf(value, Math.multiplyExact(BLOCK, column.length));
        }
    }

    private int append(int blockColumn) {
        column[blocks] = blockColumn;
        placeOf[blockColumn] = blocks;
        return blocks++;
    }

    /** Makes this a single block row: one of a matrix, times another matrix. */
    private void setToProduct(BlockMatrix left, int row, BlockMatrix right) {
        for (int block = 0; block < blocks; block++) {
            placeOf[column[block]] = -1;
        }
        ArrayPool.clear(value, BLOCK * blocks);
        blocks = 0;
        for (int block = left.start[row]; block < left.start[row + 1]; block++) {
            int source = left.column[block];
            reserve(right.start[source + 1] - right.start[source]);
            addRow(left.value, BLOCK * block, right, source);
        }
        start[1] = blocks;
    }

    /** Adds a block times a block row. Its nine entries stay in registers. */
    private void addRow(double[] factor, int at, BlockMatrix right, int row) {
        double a00 = factor[at];
        double a01 = factor[at + 1];
        double a02 = factor[at + 2];
        double a10 = factor[at + 3];
        double a11 = factor[at + 4];
        double a12 = factor[at + 5];
        double a20 = factor[at + 6];
        double a21 = factor[at + 7];
        double a22 = factor[at + 8];
        double[] b = right.value;
        double[] sums = value;
        for (int block = right.start[row], end = right.start[row + 1]; block < end; block++) {
            int place = placeOf[right.column[block]];
            int to = BLOCK * (place < 0 ? append(right.column[block]) : place);
            int from = BLOCK * block;
            for (int k = 0; k < SIDE; k++) {
                double b0 = b[from + k];
                double b1 = b[from + k + SIDE];
                double b2 = b[from + k + 2 * SIDE];
                sums[to + k] += a00 * b0 + a01 * b1 + a02 * b2;
                sums[to + k + SIDE] += a10 * b0 + a11 * b1 + a12 * b2;
                sums[to + k + 2 * SIDE] += a20 * b0 + a21 * b1 + a22 * b2;
            }
        }
    }

    /** Appends the nonzero entries of a row of this single block row to some others. */
    private void appendRow(int within, CompressedRows others) {
        others.reserve(SIDE * blocks);
        for (int block = 0; block < blocks; block++) {
            for (int k = 0; k < SIDE; k++) {
                double entry = value[BLOCK * block + SIDE * within + k];
                if (entry != 0) {
                    others.add(SIDE * column[block] + k, entry);
                }
            }
        }
        others.endRow();
    }
}
