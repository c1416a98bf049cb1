package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.pipekrylov.internal.solver.matrix.DenseRows;

/**
 * Reverse Cuthill-McKee order within each part, from the pseudo-peripheral start of George and Liu. The vertices of
 * {@link DenseRows} and dense columns come last in their parts.
 */
final class CuthillMcKee {
    private static final int MOST_SEARCHES = 3;

    private final Graph graph;
    private final int[] part;
    private final int[] degree;
    private final boolean[] reached;

    /** Finished below {@code placed}. The rest is the queue of the current search. */
    private final int[] order;

    private long[] keys = new long[0];
    private int placed;
    private int lastLevel;
    private int end;

    private CuthillMcKee(Assignment assignment) {
        graph = assignment.graph;
        part = assignment.part;
        degree = new int[part.length];
        reached = new boolean[part.length];
        order = new int[part.length];
        for (int vertex = 0; vertex < part.length; vertex++) {
            reached[vertex] = isDense(vertex);
            for (int edge = graph.start[vertex], last = graph.start[vertex + 1]; edge < last; edge++) {
                degree[vertex] += part[graph.neighbour[edge]] == part[vertex] ? 1 : 0;
            }
        }
    }

    /** {@return all vertices, part after part} */
    static int[] order(Assignment assignment) {
        CuthillMcKee ordering = new CuthillMcKee(assignment);
        for (int[] members : assignment.members()) {
            for (int vertex : members) {
                if (!ordering.reached[vertex]) {
                    ordering.placeComponent(vertex);
                }
            }
            for (int vertex : members) {
                if (ordering.isDense(vertex)) {
                    ordering.order[ordering.placed++] = vertex;
                }
            }
        }
        return ordering.order;
    }

    private boolean isDense(int vertex) {
        return graph.degree(vertex) > DenseRows.longestSparse(part.length);
    }

    private void placeComponent(int vertex) {
        int levels = search(vertex);
        for (int searches = 1; searches < MOST_SEARCHES; searches++) {
            int root = order[lastLevel];
            for (int index = placed; index < end; index++) {
                reached[order[index]] = false;
                if (index > lastLevel && degree[order[index]] < degree[root]) {
                    root = order[index];
                }
            }
            int before = levels;
            levels = search(root);
            if (levels == before) {
                break;
            }
        }
        for (int low = placed, high = end - 1; low < high; low++, high--) {
            int swapped = order[low];
            order[low] = order[high];
            order[high] = swapped;
        }
        placed = end;
    }

    /** {@return the number of levels of a breadth-first search within the root's part} */
    private int search(int root) {
        end = placed;
        order[end++] = root;
        reached[root] = true;
        int levels = 0;
        for (int next = placed; next < end; levels++) {
            lastLevel = next;
            for (int levelEnd = end; next < levelEnd; next++) {
                enqueueNeighbours(order[next]);
            }
        }
        return levels;
    }

    private void enqueueNeighbours(int vertex) {
        if (keys.length < degree[vertex]) {
            keys = new long[degree[vertex]];
        }
        int count = 0;
        for (int edge = graph.start[vertex], last = graph.start[vertex + 1]; edge < last; edge++) {
            int other = graph.neighbour[edge];
            if (!reached[other] && part[other] == part[vertex]) {
                reached[other] = true;
                keys[count++] = ((long) degree[other] << Integer.SIZE) | other;
            }
        }
        if (count > 1) {
            Arrays.sort(keys, 0, count);
        }
        for (int index = 0; index < count; index++) {
            order[end++] = (int) keys[index];
        }
    }
}
