package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;

/**
 * Collects {@link DiagonalSlices}, storing a pattern or a block of values once if it recurs soon enough to be found in
 * a small table. What recurs more rarely than that would not stay in the cache anyway.
 */
final class DiagonalSlicesBuilder {
    private static final int TABLE_BITS = 12;
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final IntArrayList rows = new IntArrayList();
    private final IntArrayList patterns = new IntArrayList();
    private final IntArrayList blocks = new IntArrayList();
    private final int[] recentPatterns = new int[1 << TABLE_BITS];
    private final int[] recentBlocks = new int[1 << TABLE_BITS];
    private int[] offsets = new int[64];
    private int offsetsUsed;
    private double[] values = new double[512];
    private int valuesUsed = VectorLayout.ALIGNED;

    void add(int firstRow, int[] sliceOffsets, double[] sliceValues, int width) {
        rows.addInt(firstRow);
        patterns.addInt(patternOf(sliceOffsets, width));
        blocks.addInt(blockOf(sliceValues, SLICE * width));
    }

    /** {@return the slices, those with a common stencil apart from the rest} */
    List<SparseKernel> pieces(Kernels kernels) {
        offsets = Arrays.copyOf(offsets, offsetsUsed);
        values = Arrays.copyOf(values, valuesUsed);
        int[] uses = new int[offsetsUsed];
        patterns.forEachInt(pattern -> uses[pattern]++);
        List<SparseKernel> pieces = new ArrayList<>();
        for (int pattern = 0; pattern < offsetsUsed; pattern += offsets[pattern] + 1) {
            // Each stencil is a sweep of its own over the vectors, so only common ones are worth it.
            int width = offsets[pattern];
            if (uses[pattern] > rows.size() / 8
                    && width >= DiagonalSlices.NARROWEST_STENCIL
                    && width <= DiagonalSlices.WIDEST_STENCIL) {
                int stencil = pattern;
                DiagonalSlices slices = select(each -> each == stencil);
                pieces.add(kernels == Kernels.SIMD ? slices.onSimd(width) : slices);
                uses[pattern] = 0;
            }
        }
        DiagonalSlices rest = select(pattern -> uses[pattern] > 0);
        if (rest.units() > 0) {
            pieces.add(kernels == Kernels.SIMD ? rest.onSimd(DiagonalSlices.MIXED) : rest);
        }
        return pieces;
    }

    private DiagonalSlices select(IntPredicate byPattern) {
        IntArrayList chosenRows = new IntArrayList();
        IntArrayList chosenPatterns = new IntArrayList();
        IntArrayList chosenBlocks = new IntArrayList();
        double matrixBytes = 0;
        int newestBlock = 0;
        for (int slice = 0; slice < rows.size(); slice++) {
            int pattern = patterns.getInt(slice);
            int block = blocks.getInt(slice);
            if (byPattern.test(pattern)) {
                chosenRows.addInt(rows.getInt(slice));
                chosenPatterns.addInt(pattern);
                chosenBlocks.addInt(block);
                matrixBytes += block > newestBlock ? (double) offsets[pattern] * SLICE * Double.BYTES : 0;
            }
            newestBlock = Math.max(newestBlock, block);
        }
        return new DiagonalSlices(
                chosenRows.toIntArray(),
                chosenPatterns.toIntArray(),
                chosenBlocks.toIntArray(),
                offsets,
                values,
                matrixBytes);
    }

    private int patternOf(int[] wanted, int width) {
        long hash = width;
        for (int i = 0; i < width; i++) {
            hash = (hash + wanted[i]) * HASH_MULTIPLIER;
        }
        int slot = (int) (hash >>> (Long.SIZE - TABLE_BITS));
        int known = recentPatterns[slot];
        if (known < offsetsUsed
                && offsets[known] == width
                && Arrays.equals(offsets, known + 1, known + 1 + width, wanted, 0, width)) {
            return known;
        }
        int start = offsetsUsed;
        offsetsUsed += 1 + width;
        if (offsetsUsed > offsets.length) {
            offsets = Arrays.copyOf(offsets, grown(offsetsUsed));
        }
        offsets[start] = width;
        System.arraycopy(wanted, 0, offsets, start + 1, width);
        recentPatterns[slot] = start;
        return start;
    }

    private int blockOf(double[] wanted, int length) {
        long hash = length;
        for (int i = 0; i < length; i++) {
            hash = Long.rotateLeft(hash, 23) + Double.doubleToRawLongBits(wanted[i]);
        }
        int slot = (int) (((hash ^ (hash >>> Integer.SIZE)) * HASH_MULTIPLIER) >>> (Long.SIZE - TABLE_BITS));
        int known = recentBlocks[slot];
        if (known > 0
                && known + length <= valuesUsed
                && Arrays.equals(values, known, known + length, wanted, 0, length)) {
            return known;
        }
        int start = valuesUsed;
        valuesUsed = Math.addExact(start, length);
        if (valuesUsed > values.length) {
            values = Arrays.copyOf(values, grown(valuesUsed));
        }
        System.arraycopy(wanted, 0, values, start, length);
        recentBlocks[slot] = start;
        return start;
    }

    private static int grown(int needed) {
        return (int) Math.min(Integer.MAX_VALUE - 16, needed + needed / 2L);
    }
}
