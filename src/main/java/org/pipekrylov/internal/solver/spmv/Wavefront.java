package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.matrix.InputMatrix;

/**
 * Two products with a rank's rows, and a sweep after each, in one pass. Each of the four follows the one before through
 * the rows, as closely as the matrix's band allows. So the second product finds the matrix in the cache, and the sweeps
 * their vectors. The results are those of taking them in turn, to the bit.
 */
public final class Wavefront {
    /**
     * The rows that it takes at a time. A unit of a format lies in one such tile, except that a group of {@link
     * BlockRows} may have its last two rows in the next.
     */
    static final int TILE = 2048;
    /** A smaller block stays in a core's own cache anyway. */
    private static final double LEAST_BYTES = 2 << 20;

    private final Rank rank;
    private final Halo halo;
    private final RowFormat[] interior;
    private final RowFormat[] boundary;
    private final int end;
    private final int tiles;
    /** By how many tiles the first sweep follows the first product, and the second product that sweep. */
    private final int lag;
    /** For each interior piece and each tile, the units that lie before that. */
    private final int[][] unitsBefore;
    /** The tiles from one up to another have no row of the boundary, and so are done before the last halo arrives. */
    private int firstInner;

    private int endInner;

    private Wavefront(Rank rank, Halo halo, RowFormat[] interior, RowFormat[] boundary, int rows, int lag) {
        this.rank = rank;
        this.halo = halo;
        this.interior = interior;
        this.boundary = boundary;
        this.lag = lag;
        end = FIRST + rows;
        tiles = (rows + TILE - 1) / TILE;
        unitsBefore = Arrays.stream(interior).map(this::unitsBefore).toArray(int[][]::new);
        endInner = tiles;
        for (RowFormat piece : boundary) {
            piece.readRows(row -> leaveOut(row.position));
        }
    }

    /** {@return one for a block's pieces, unless those are too small or their band too wide for it to gain} */
    static @Nullable Wavefront of(
            Rank rank, InputMatrix matrix, Halo halo, RowFormat[] interior, RowFormat[] boundary) {
        if (Arrays.stream(interior).mapToDouble(SparseKernel::bytes).sum() < LEAST_BYTES) {
            return null;
        }
        int lag = (matrix.bandwidth() + BlockRows.SIDE + TILE - 1) / TILE;
        return 4L * lag * TILE > matrix.rows()
                ? null
                : new Wavefront(rank, halo, interior, boundary, matrix.rows(), lag);
    }

    /**
     * Sets y to A x, sweeps from b into x, sets y to A x again, and sweeps from b into an output. A sweep may read only
     * the row that it writes. The output may be b or y, and not x.
     */
    public void run(double[] x, double[] y, double[] b, VectorSweep between, VectorSweep after, double[] out) {
        rank.count(Counter.SPMVS, 2);
        halo.begin(x);
        multiply(x, y, 0, 2 * lag);
        charge(2 * lag);
        finish(x, y);
        between.runPart(b, x, FIRST, start(lag));
        for (int tile = lag; tile < tiles - lag; tile++) {
            multiply(x, y, tile + lag, tile + lag + 1);
            between.runPart(b, x, start(tile), start(tile + 1));
            multiplyAgain(x, y, b, after, out, tile - lag);
        }
        between.runPart(b, x, start(tiles - lag), end);
        charge(2 * (tiles - 2 * lag));
        between.charge();
        halo.begin(x);
        for (int tile = tiles - 2 * lag; tile < tiles; tile++) {
            multiplyAgain(x, y, b, after, out, tile);
        }
        charge(2 * lag);
        finish(x, y);
        after.runPart(b, out, FIRST, start(firstInner));
        after.runPart(b, out, start(endInner), end);
        after.charge();
        rank.lap(Phase.SPMV);
    }

    private void multiplyAgain(double[] x, double[] y, double[] b, VectorSweep after, double[] out, int tile) {
        multiply(x, y, tile, tile + 1);
        if (tile >= firstInner && tile < endInner) {
            after.runPart(b, out, start(tile), start(tile + 1));
        }
    }

    private void multiply(double[] x, double[] y, int fromTile, int toTile) {
        for (int tile = fromTile; tile < toTile; tile++) {
            for (int piece = 0; piece < interior.length; piece++) {
                interior[piece].apply(x, y, unitsBefore[piece][tile], unitsBefore[piece][tile + 1]);
            }
            if (rank.wantsPolls()) {
                rank.poll(Phase.SPMV);
            }
        }
    }

    private void finish(double[] x, double[] y) {
        halo.end(x);
        for (SparseKernel piece : boundary) {
            piece.apply(x, y, rank, Phase.SPMV);
        }
    }

    /** Charges the products of so many tiles. */
    private void charge(int count) {
        for (SparseKernel piece : interior) {
            piece.charge(rank, Phase.SPMV, (double) count / tiles, 1.0 / tiles);
        }
    }

    private int start(int tile) {
        return (int) Math.min(end, FIRST + (long) TILE * tile);
    }

    private int[] unitsBefore(RowFormat piece) {
        int[] before = new int[tiles + 1];
        for (int tile = 1; tile <= tiles; tile++) {
            int low = before[tile - 1];
            for (int high = piece.units(); low < high; ) {
                int middle = (low + high) >>> 1;
                if (piece.position(middle) < start(tile)) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            before[tile] = low;
        }
        return before;
    }

    /** Takes a row's tile out of the inner ones, with all between it and the nearer end. */
    private void leaveOut(int position) {
        int tile = (position - FIRST) / TILE;
        if (position >= FIRST && 2 * tile < tiles) {
            firstInner = Math.max(firstInner, tile + 1);
        } else if (position >= FIRST) {
            endInner = Math.min(endInner, tile);
        }
    }
}
