package org.pipekrylov.internal.solver.partition.graph;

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

    /** For each column, from {@code first}, {@code spread} pairs of a part and its number of users. */
    private final int[] first;

    private final int[] spread;
    private final int[] holder;
    private final int[] users;

    HaloGains(Assignment assignment, Pattern pattern, Pattern transpose) {
        super(assignment);
        int size = pattern.size();
        this.pattern = pattern;
        this.transpose = transpose;
        this.first = new int[size + 1];
        for (int column = 0; column < size; column++) {
            first[column + 1] =
                    Math.addExact(first[column], Math.min(transpose.length(column) + 1, assignment.parts()));
        }
        this.spread = new int[size];
        this.holder = new int[first[size]];
        this.users = new int[first[size]];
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
        if (spread[column] == UNCOUNTED) {
            count(column);
        }
        int stays = 0;
        for (int slot = first[column], end = slot + spread[column]; slot < end; slot++) {
            if (holder[slot] != home) {
                addConnection(holder[slot], 1);
            } else if (users[slot] > 1) {
                stays = 1;
            }
        }
        return stays;
    }

    private void count(int column) {
        join(column, assignment.part[column]);
        for (int entry = transpose.start[column], end = transpose.start[column + 1]; entry < end; entry++) {
            join(column, assignment.part[transpose.column[entry]]);
            if (spread[column] > MOST_SPREAD) {
                spread[column] = IGNORED;
                return;
            }
        }
    }

    private void transfer(int column, int home, int target) {
        if (spread[column] != UNCOUNTED && spread[column] != IGNORED) {
            leave(column, home);
            join(column, target);
        }
    }

    private void join(int column, int part) {
        int slot = slotOf(column, part);
        if (slot == first[column] + spread[column]) {
            spread[column]++;
            holder[slot] = part;
            users[slot] = 0;
        }
        users[slot]++;
    }

    private void leave(int column, int part) {
        int slot = slotOf(column, part);
        if (--users[slot] == 0) {
            int last = first[column] + --spread[column];
            holder[slot] = holder[last];
            users[slot] = users[last];
        }
    }

    /** {@return the part's slot, or the first free one} */
    private int slotOf(int column, int part) {
        int slot = first[column];
        int end = slot + spread[column];
        while (slot < end && holder[slot] != part) {
            slot++;
        }
        return slot;
    }
}
