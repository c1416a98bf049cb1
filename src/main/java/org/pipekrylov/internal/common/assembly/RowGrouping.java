package org.pipekrylov.internal.common.assembly;

import java.util.Arrays;
import org.pipekrylov.internal.common.Workers;

/**
 * A stable counting sort of triplets by their rows. A count of every row for every worker would be too large a table,
 * so entries first go to bands of rows, and each band is then sorted by one worker.
 */
final class RowGrouping {
    /** Enough that workers can be given about as many entries, where the rows differ in length. */
    private static final int BANDS_EACH = 8;

    /** A band of about so many entries is sorted within a core's cache. */
    private static final int BAND_ENTRIES = 1 << 15;

    /** A worker writes to all bands at once, and its cache holds a line for each of so many. */
    private static final int MOST_BANDS = 1 << 10;

    private final Workers workers;
    private final int rows;
    private final int count;
    private final int[] row;
    private final int[] rowStart;
    private volatile boolean grouped = true;

    RowGrouping(Workers workers, int rows, int count, int[] row) {
        this.workers = workers;
        this.rows = rows;
        this.count = count;
        this.row = row;
        rowStart = new int[rows + 1];
        workers.ranges(count, (worker, from, to) -> checkOrder(from, to));
        if (grouped && count > 0) {
            workers.ranges(count, (worker, from, to) -> markStarts(from, to));
            Arrays.fill(rowStart, row[count - 1] + 1, rows + 1, count);
        }
    }

    int count() {
        return count;
    }

    /** {@return whether the triplets come row by row already} */
    boolean isGrouped() {
        return grouped;
    }

    /** {@return where each row starts} Unless they are grouped already, only {@link #copy} fills that in. */
    int[] rowStart() {
        return rowStart;
    }

    /**
     * Copies the entries in the order of their rows. Until the last step the new arrays hold the sort's own tables, so
     * it needs no more memory.
     */
    void copy(int[] column, double[] value, int[] newColumn, double[] newValue) {
        int wanted = Math.min(MOST_BANDS, Math.max(BANDS_EACH * workers.count(), count / BAND_ENTRIES));
        int shift = Integer.SIZE - Integer.numberOfLeadingZeros((rows - 1) / wanted);
        int bands = ((rows - 1) >> shift) + 1;
        int[][] next = new int[workers.count()][];
        workers.ranges(count, (worker, from, to) -> next[worker] = countBands(from, to, shift, bands));
        int[] bandStart = new int[bands + 1];
        for (int band = 0, place = 0; band < bands; band++) {
            for (int[] own : next) {
                int length = own[band];
                own[band] = place;
                place += length;
            }
            bandStart[band + 1] = place;
        }
        workers.ranges(count, (worker, from, to) -> dealKeys(from, to, shift, next[worker], newValue));
        int[] firstBand = Assembly.shares(bandStart, workers.count());
        workers.each(worker -> {
            for (int band = firstBand[worker]; band < firstBand[worker + 1]; band++) {
                int firstRow = band << shift;
                int height = Math.min(1 << shift, rows - firstRow);
                sortBand(firstRow, height, bandStart[band], bandStart[band + 1], newValue, newColumn);
                gather(bandStart[band], bandStart[band + 1], column, value, newColumn, newValue);
            }
        });
        rowStart[rows] = count;
    }

    private void checkOrder(int from, int to) {
        for (int k = Math.max(from, 1); k < to; k++) {
            if (row[k] < row[k - 1]) {
                grouped = false;
                return;
            }
        }
    }

    private void markStarts(int from, int to) {
        int last = from == 0 ? 0 : row[from - 1];
        for (int k = from; k < to; k++) {
            while (last < row[k]) {
                rowStart[++last] = k;
            }
        }
    }

    private int[] countBands(int from, int to, int shift, int bands) {
        int[] lengths = new int[bands];
        for (int k = from; k < to; k++) {
            lengths[row[k] >> shift]++;
        }
        return lengths;
    }

    /** A key is an entry's row within its band, and its number. It has too few bits to be a NaN, which may not keep. */
    private void dealKeys(int from, int to, int shift, int[] next, double[] keys) {
        int mask = (1 << shift) - 1;
        for (int k = from; k < to; k++) {
            keys[next[row[k] >> shift]++] = Double.longBitsToDouble((long) (row[k] & mask) << Integer.SIZE | k);
        }
    }

    /** Lists the numbers of a band's entries row by row. */
    private void sortBand(int firstRow, int height, int from, int to, double[] keys, int[] order) {
        for (int place = from; place < to; place++) {
            rowStart[firstRow + (int) (Double.doubleToRawLongBits(keys[place]) >> Integer.SIZE)]++;
        }
        for (int i = firstRow, end = from; i < firstRow + height; i++) {
            end += rowStart[i];
            rowStart[i] = end;
        }
        // Filling backwards turns each row's end into its start, so no second table is needed.
        for (int place = to - 1; place >= from; place--) {
            long key = Double.doubleToRawLongBits(keys[place]);
            order[--rowStart[firstRow + (int) (key >> Integer.SIZE)]] = (int) key;
        }
    }

    private static void gather(int from, int to, int[] column, double[] value, int[] order, double[] newValue) {
        for (int place = from; place < to; place++) {
            int k = order[place];
            order[place] = column[k];
            newValue[place] = value[k];
        }
    }
}
