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
    /** Some rows. An entry that is zero has no position. */
    interface Source {
        int rows();

        int start(int row);

        int position(int entry);

        double value(int entry);
    }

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

    private final Source source;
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
    BlockRowsBuilder(Source source, int positions) {
        this.source = source;
        this.positions = positions;
        places = ArrayPool.ints(positions);
    }

    /** {@return whether blocks multiply a sample of the rows sooner than a format with some cost for each entry} */
    boolean beats(double otherCost) {
        double cost = 0;
        long all = 0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            end = (int) ((long) source.rows() * sample / SAMPLES);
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
            Arrays.fill(places, columns[block], columns[block] + SIDE, 0);
        }
        Arrays.fill(values, 0, BLOCK * blocks, 0);
        blocks = 0;
        entries = 0;
        lastPosition = 0;
        first = end;
        while (end < source.rows() && end - first < SIDE && (end == first || fits(end))) {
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
                (double) (source.start(end) - source.start(0)) / (source.start(source.rows()) - source.start(0));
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
        int outside = 0;
        for (int entry = source.start(row), last = source.start(row + 1); entry < last; entry++) {
            if (source.value(entry) != 0) {
                int known = Math.min(1, places[source.position(entry)]);
                inside += known;
                outside += 1 - known;
            }
        }
        return outside <= OUTSIDE * (inside + outside);
    }

    private void scatter(int row) {
        for (int entry = source.start(row), last = source.start(row + 1); entry < last; entry++) {
            double value = source.value(entry);
            if (value != 0) {
                int position = source.position(entry);
                if (places[position] == 0) {
                    open(Math.min(position, positions - SIDE));
                }
                values[places[position] - 1 + SIDE * (row - first)] = value;
                lastPosition = Math.max(lastPosition, position);
                entries++;
            }
        }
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
