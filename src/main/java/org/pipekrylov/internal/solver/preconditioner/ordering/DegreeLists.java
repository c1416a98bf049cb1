package org.pipekrylov.internal.solver.preconditioner.ordering;

import java.util.Arrays;

/** Variables by their degree, in a doubly linked list for each. Of equal degrees, the one added last comes first. */
final class DegreeLists {
    static final int END = -1;

    private final int[] head;
    private final int[] next;
    private final int[] previous;

    /** No list below this has a variable. */
    private int least;

    DegreeLists(int variables) {
        head = new int[variables + 1];
        next = new int[variables];
        previous = new int[variables];
        Arrays.fill(head, END);
    }

    void add(int variable, int degree) {
        next[variable] = head[degree];
        previous[variable] = END;
        if (head[degree] != END) {
            previous[head[degree]] = variable;
        }
        head[degree] = variable;
        least = Math.min(least, degree);
    }

    void remove(int variable, int degree) {
        if (next[variable] != END) {
            previous[next[variable]] = previous[variable];
        }
        if (previous[variable] == END) {
            head[degree] = next[variable];
        } else {
            next[previous[variable]] = next[variable];
        }
    }

    int removeLeast() {
        while (head[least] == END) {
            least++;
        }
        int variable = head[least];
        remove(variable, least);
        return variable;
    }
}
