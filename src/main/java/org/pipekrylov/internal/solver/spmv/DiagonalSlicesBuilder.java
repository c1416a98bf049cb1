package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.IntList;
import org.pipekrylov.internal.solver.option.Kernels;

/** Collects {@link DiagonalSlices}. A pattern that recurs is stored once, in the way that {@link SharedValues} are. */
final class DiagonalSlicesBuilder {
    private final IntList rows = new IntList();
    private final IntList patterns = new IntList();
    private final IntList blocks = new IntList();
    private final int[] recentPatterns = ArrayPool.ints(1 << SharedValues.TABLE_BITS);
    private final SharedValues shared;
    private int[] offsets = new int[64];
    private int offsetsUsed;
    private int lastPattern;
    private double[] values = {};

    DiagonalSlicesBuilder(SharedValues shared) {
        this.shared = shared;
    }

    void add(int firstRow, int[] sliceOffsets, double[] sliceValues, int width, double progress) {
        rows.add(firstRow);
        if (!holds(lastPattern, sliceOffsets, width)) {
            lastPattern = patternOf(sliceOffsets, width);
        }
        patterns.add(lastPattern);
        blocks.add(shared.add(sliceValues, SLICE * width, progress));
    }

    /** {@return the slices, those with a common stencil apart from the rest} */
    List<RowFormat> pieces(Kernels kernels) {
        offsets = ArrayPool.copyOf(offsets, offsetsUsed);
        values = shared.toArray();
        int[] uses = ArrayPool.ints(offsetsUsed);
        for (int slice = 0; slice < patterns.size(); slice++) {
            uses[patterns.get(slice)]++;
        }
        int mixed = rows.size();
        List<RowFormat> pieces = new ArrayList<>();
        for (int pattern = 0; pattern < offsetsUsed; pattern += offsets[pattern] + 1) {
            // Each stencil is a sweep of its own over the vectors, so only common ones are worth it.
            int width = offsets[pattern];
            if (uses[pattern] > rows.size() / 8
                    && width >= DiagonalSlices.NARROWEST_STENCIL
                    && width <= DiagonalSlices.WIDEST_STENCIL) {
                int stencil = pattern;
                DiagonalSlices slices = select(each -> each == stencil, uses[pattern]);
                pieces.add(kernels == Kernels.SIMD ? slices.onSimd(width) : slices);
                mixed -= uses[pattern];
                uses[pattern] = 0;
            }
        }
        DiagonalSlices rest = select(pattern -> uses[pattern] > 0, mixed);
        if (rest.units() > 0) {
            pieces.add(kernels == Kernels.SIMD ? rest.onSimd(DiagonalSlices.MIXED) : rest);
        }
        return pieces;
    }

    private DiagonalSlices select(IntPredicate byPattern, int count) {
        int[] chosenRows = ArrayPool.ints(count);
        int[] chosenPatterns = ArrayPool.ints(count);
        int[] chosenBlocks = ArrayPool.ints(count);
        double matrixBytes = 0;
        int newestBlock = 0;
        for (int slice = 0, next = 0; next < count; slice++) {
            int pattern = patterns.get(slice);
            int block = blocks.get(slice);
            if (byPattern.test(pattern)) {
                chosenRows[next] = rows.get(slice);
                chosenPatterns[next] = pattern;
                chosenBlocks[next++] = block;
                matrixBytes += block > newestBlock ? (double) offsets[pattern] * SLICE * Double.BYTES : 0;
            }
            newestBlock = Math.max(newestBlock, block);
        }
        return new DiagonalSlices(chosenRows, chosenPatterns, chosenBlocks, offsets, values, matrixBytes);
    }

    private boolean holds(int pattern, int[] wanted, int width) {
        if (pattern >= offsetsUsed || offsets[pattern] != width) {
            return false;
        }
        for (int i = 0; i < width; i++) {
            if (offsets[pattern + 1 + i] != wanted[i]) {
                return false;
            }
        }
        return true;
    }

    private int patternOf(int[] wanted, int width) {
        long hash = width;
        for (int i = 0; i < width; i++) {
            hash = (hash + wanted[i]) * SharedValues.HASH_MULTIPLIER;
        }
        int slot = (int) (hash >>> (Long.SIZE - SharedValues.TABLE_BITS));
        int known = recentPatterns[slot];
        if (holds(known, wanted, width)) {
            return known;
        }
        int start = offsetsUsed;
        offsetsUsed += 1 + width;
        if (offsetsUsed > offsets.length) {
            offsets = ArrayPool.copyOf(offsets, ArrayPool.capacity(offsetsUsed + offsetsUsed / 2L));
        }
        offsets[start] = width;
        System.arraycopy(wanted, 0, offsets, start + 1, width);
        recentPatterns[slot] = start;
        return start;
    }
}
