package org.pipekrylov.internal.solver.spmv;

import static org.pipekrylov.internal.solver.spmv.BlockRows.BLOCK;
import static org.pipekrylov.internal.solver.spmv.BlockRows.SIDE;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.IntList;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;

/** Finds the groups of {@link BlockRows} in a rank's rows, one after another, from their entries alone. */
final class BlockRowsBuilder {
    /** A block costs a SIMD kernel about as much as this many entries cost in {@link SlicedEllpack}. */
    static final double BLOCK_COST = 2.5;
    /** Ending a group costs about as much as this many more. */
    static final double GROUP_COST = 10;
    /** A row joins a group unless more than this share of its entries lie outside the group's blocks. */
    private static final double OUTSIDE = 0.28;

    static final int SAMPLES = 32;
    /** Blocks take longer to build, and so must gain a little. */
    private static final double WORTHWHILE = 0.9;

    private static final int GROUPS_PER_SAMPLE = 4;

    private final SourceRows source;
    private final int positions;
    /** For each position in a block of the current group, 1 more than where its column starts in the values. */
    private final int[] places;

    private int[] columns = new int[64];
    private double[] values = new double[64 * BLOCK];
    private int blocks;
    private int entries;
    private int lastPosition;
    private int first;
    private int end;

    /** Takes rows whose vectors have so many positions. */
    BlockRowsBuilder(SourceRows source, int positions) {
        this.source = source;
        this.positions = positions;
        places = ArrayPool.ints(positions);
    }

    /** {@return whether blocks multiply a sample of the rows sooner than a format with some cost for each entry} */
    boolean beats(double otherCost) {
        double cost = 0;
        long all = 0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            end = (int) ((long) source.rows * sample / SAMPLES);
            // The first group may begin within a node.
            next();
            for (int group = 0; group < GROUPS_PER_SAMPLE && next(); group++) {
                cost += Math.min(cost(), entries);
                all += entries;
            }
        }
        end = 0;
        return cost < WORTHWHILE * otherCost * (double) all;
    }

    /** Finds the next group, and returns whether there was one. */
    boolean next() {
        for (int block = 0; block < blocks; block++) {
            int position = columns[block];
            places[position] = 0;
            places[position + 1] = 0;
            places[position + 2] = 0;
        }
        ArrayPool.clear(values, BLOCK * blocks);
        blocks = 0;
        entries = 0;
        lastPosition = 0;
        first = end;
        while (end < source.rows && end - first < SIDE && (end == first || fits(end))) {
            scatter(end++);
        }
        return end > first;
    }

    /** {@return whether the group has an entry at a position or beyond} */
    boolean reaches(int position) {
        return lastPosition >= position;
    }

    /** Adds the group to some others, or else its rows to a list. */
    void moveTo(Groups groups, IntList irregular) {
        if (cost() > entries) {
            for (int row = first; row < end; row++) {
                irregular.add(row);
            }
            return;
        }
        groups.fields.add(VectorLayout.FIRST + first);
        groups.fields.add(end - first);
        int before = groups.values.size();
        double progress =
                (double) (source.start(end) - source.start(0)) / (source.start(source.rows) - source.start(0));
        groups.fields.add(groups.values.add(values, BLOCK * blocks, progress));
        groups.stored += groups.values.size() - before;
        groups.fields.add(groups.columns.size());
        for (int block = 0; block < blocks; block++) {
            groups.columns.add(columns[block]);
        }
    }

    private double cost() {
        return BLOCK_COST * blocks + GROUP_COST;
    }

    private boolean fits(int row) {
        int inside = 0;
        int all = 0;
        SourceRows rows = source;
        int[] given = rows.column;
        double[] factors = rows.value;
        double scale = rows.scale;
        int[] known = places;
        for (int entry = rows.start(row), last = rows.start(row + 1); entry < last; entry++) {
            if (factors[entry] * scale != 0) {
                all++;
                inside += Integer.signum(known[rows.position(given[entry])]);
            }
        }
        return all - inside <= OUTSIDE * all;
    }

    private void scatter(int row) {
        SourceRows rows = source;
        int[] given = rows.column;
        double[] factors = rows.value;
        double scale = rows.scale;
        int[] known = places;
        int within = SIDE * (row - first) - 1;
        int count = 0;
        for (int entry = rows.start(row), last = rows.start(row + 1); entry < last; entry++) {
            double value = factors[entry] * scale;
            if (value != 0) {
                int position = rows.position(given[entry]);
                if (known[position] == 0) {
                    open(Math.min(position, positions - SIDE));
                }
                values[known[position] + within] = value;
                if (position > lastPosition) {
                    lastPosition = position;
                }
                count++;
            }
        }
        entries += count;
    }

    private void open(int position) {
        if (blocks == columns.length) {
            columns = Arrays.copyOf(columns, 2 * blocks);
            values = Arrays.copyOf(values, Math.multiplyExact(BLOCK, columns.length));
        }
        for (int k = 0; k < SIDE; k++) {
            if (places[position + k] == 0) {
                places[position + k] = 1 + BLOCK * blocks + k;
            }
        }
        columns[blocks++] = position;
    }

    /** The groups that go into one kernel. */
    static final class Groups {
        private final IntList fields = new IntList();
        private final IntList columns = new IntList();
        private final SharedValues values;
        /** How many of those came with these groups. */
        private int stored;

        Groups(SharedValues values) {
            this.values = values;
        }

        /** {@return their kernel, if there are any} */
        List<RowFormat> pieces(Kernels kernels) {
            if (fields.size() == 0) {
                return List.of();
            }
            int[] all = ArrayPool.copyOf(fields.toArray(), fields.size() + BlockRows.FIELDS);
            all[fields.size() + BlockRows.START] = columns.size();
            return List.of(new BlockRows(all, columns.toArray(), values.toArray(), stored, kernels));
        }
    }
}
