package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.solver.matrix.DenseRows;

/**
 * Gains in the halo itself. A column's users are the rows with a nonzero in it, and the row that owns it. It is a ghost
 * in all but one of the parts that hold a user. So a row that moves saves a ghost for each column of which it was its
 * part's last user, and adds one for each that is new to the other part.
 */
final class HaloGains extends Gains {
    /** A column that starts out in more parts is ignored: a move seldom changes its cost, and rating it is slow. */
    private static final int MOST_SPREAD = 48;

    private static final int IGNORED = -1;

    /** Most columns are far from any boundary, so users are counted when first asked for. */
    private static final int UNCOUNTED = 0;

    private final Pattern pattern;
    private final Pattern transpose;

    /** For each column, where its record starts, among those of the thread that has its part. */
    private final int[] recordOf;

    private final IntArrayList counted = new IntArrayList();

    /** A record has the number of parts with users, and then pairs of a part and its number of users. */
    private int[] records = new int[256];

    private int used = 1;

    HaloGains(Assignment assignment, Pattern pattern, Pattern transpose) {
        this(assignment, pattern, transpose, new int[pattern.size()]);
    }

    private HaloGains(Assignment assignment, Pattern pattern, Pattern transpose, int[] recordOf) {
        super(assignment);
        this.pattern = pattern;
        this.transpose = transpose;
        this.recordOf = recordOf;
    }

    /** Between two parts, the columns of others are left out. They are few, and other threads have their records. */
    @Override
    Gains copy() {
        return new HaloGains(assignment, pattern, transpose, recordOf);
    }

    @Override
    void finish() {
        counted.forEachInt(column -> recordOf[column] = UNCOUNTED);
        counted.clear();
        used = 1;
    }

    @Override
    int survey(int row) {
        int home = assignment.part[row];
        int cost = surveyColumn(row, home);
        for (int entry = pattern.start[row], end = pattern.start[row + 1]; entry < end; entry++) {
            cost += surveyColumn(pattern.column[entry], home);
        }
        return cost;
    }

    @Override
    void move(int row, int target) {
        int home = assignment.part[row];
        transfer(row, home, target);
        for (int entry = pattern.start[row], end = pattern.start[row + 1]; entry < end; entry++) {
            transfer(pattern.column[entry], home, target);
        }
        super.move(row, target);
    }

    /** {@return 1 if the home part would still need the column after one user left, or else 0} */
    private int surveyColumn(int column, int home) {
        if (!concerns(assignment.part[column])) {
            return 0;
        } else if (recordOf[column] == UNCOUNTED) {
            counted.addInt(column);
            recordOf[column] = count(column);
        }
        int record = recordOf[column];
        int stays = 0;
        for (int slot = record + 1, end = record == IGNORED ? slot : endOf(record); slot < end; slot += 2) {
            if (records[slot] != home) {
                addConnection(records[slot], 1);
            } else if (records[slot + 1] > 1) {
                stays = 1;
            }
        }
        return stays;
    }

    /** Returns the column's new record. */
    private int count(int column) {
        if (transpose.length(column) > DenseRows.longestSparse(recordOf.length)) {
            return IGNORED;
        }
        int record = used;
        used = Math.addExact(used, 1 + 2 * Math.min(transpose.length(column) + 1, concerned()));
        if (used > records.length) {
            records = Arrays.copyOf(records, Math.addExact(used, used / 2));
        }
        records[record] = 0;
        join(record, assignment.part[column]);
        for (int entry = transpose.start[column], end = transpose.start[column + 1]; entry < end; entry++) {
            int part = assignment.part[transpose.column[entry]];
            if (concerns(part)) {
                join(record, part);
            }
            if (records[record] > MOST_SPREAD) {
                return IGNORED;
            }
        }
        return record;
    }

    private void transfer(int column, int home, int target) {
        if (concerns(assignment.part[column]) && recordOf[column] != UNCOUNTED && recordOf[column] != IGNORED) {
            leave(recordOf[column], home);
            join(recordOf[column], target);
        }
    }

    private void join(int record, int part) {
        int slot = slotOf(record, part);
        if (slot == endOf(record)) {
            records[record]++;
            records[slot] = part;
            records[slot + 1] = 0;
        }
        records[slot + 1]++;
    }

    private void leave(int record, int part) {
        int slot = slotOf(record, part);
        if (--records[slot + 1] == 0) {
            records[record]--;
            records[slot] = records[endOf(record)];
            records[slot + 1] = records[endOf(record) + 1];
        }
    }

    /** {@return the part's slot, or the first free one} */
    private int slotOf(int record, int part) {
        int slot = record + 1;
        int end = endOf(record);
        while (slot < end && records[slot] != part) {
            slot += 2;
        }
        return slot;
    }

    private int endOf(int record) {
        return record + 1 + 2 * records[record];
    }
}
