package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.DenseRows;

/**
 * Reverse Cuthill-McKee order within each part, from the pseudo-peripheral start of George and Liu. The vertices of
 * {@link DenseRows} and dense columns come last in their parts.
 */
final class CuthillMcKee {
    private static final int SEARCHES_FOR_ROOT = 2;

    /** The graph within one part, whose vertices are numbered from 0. */
    private final int[] start;

    private final int[] neighbour;

    /** 1 or 0, to be added where a branch would be a matter of chance. */
    private final byte[] unreached;

    /** Finished below {@code placed}. The rest is the queue of the current search. */
    private final int[] order;

    private long[] keys = new long[0];
    private int placed;

    /** Takes the vertices of a part, and each vertex's place in a list that has those from {@code first} on. */
    private CuthillMcKee(Graph graph, int[] vertices, int[] place, int first) {
        int ends = 0;
        for (int vertex : vertices) {
            ends += graph.degree(vertex);
        }
        start = new int[vertices.length + 1];
        neighbour = new int[ends];
        unreached = new byte[vertices.length];
        order = new int[vertices.length + 1];
        for (int index = 0, next = 0; index < vertices.length; start[++index] = next) {
            for (int edge = graph.start[vertices[index]], last = graph.start[vertices[index] + 1];
                    edge < last;
                    edge++) {
                int other = place[graph.neighbour[edge]] - first;
                if (other >= 0 && other < vertices.length) {
                    neighbour[next++] = other;
                }
            }
        }
    }

    /** {@return the vertices of each part, in order} */
    static Pattern order(Assignment assignment, Workers workers) {
        Graph graph = assignment.graph;
        int longestSparse = DenseRows.longestSparse(graph.size());
        Pattern members = assignment.members(workers);
        int[] place = new int[graph.size()];
        workers.ranges(place.length, (worker, from, to) -> {
            for (int index = from; index < to; index++) {
                place[members.column[index]] = index;
            }
        });
        workers.pieces(assignment.parts(), part -> {
            int first = members.start[part];
            int[] vertices = Arrays.copyOfRange(members.column, first, members.start[part + 1]);
            CuthillMcKee ordering = new CuthillMcKee(graph, vertices, place, first);
            ordering.placeAll(index -> graph.degree(vertices[index]) > longestSparse);
            for (int index = 0; index < vertices.length; index++) {
                members.column[first + index] = vertices[ordering.order[index]];
            }
        });
        return members;
    }

    private void placeAll(IntPredicate dense) {
        for (int vertex = 0; vertex < unreached.length; vertex++) {
            unreached[vertex] = (byte) (dense.test(vertex) ? 0 : 1);
        }
        for (int vertex = 0; vertex < unreached.length; vertex++) {
            if (unreached[vertex] == 1) {
                placeComponent(vertex);
            }
        }
        for (int vertex = 0; placed < unreached.length; vertex++) {
            if (dense.test(vertex)) {
                order[placed++] = vertex;
            }
        }
    }

    private int degree(int vertex) {
        return start[vertex + 1] - start[vertex];
    }

    private void placeComponent(int vertex) {
        int root = vertex;
        for (int searches = 0; searches < SEARCHES_FOR_ROOT; searches++) {
            root = farthestFrom(root);
        }
        int end = placed;
        order[end++] = root;
        unreached[root] = 0;
        for (int next = placed; next < end; next++) {
            int first = end;
            end = enqueueNeighbours(order[next], end);
            sortByDegree(first, end);
        }
        for (int low = placed, high = end - 1; low < high; low++, high--) {
            int swapped = order[low];
            order[low] = order[high];
            order[high] = swapped;
        }
        placed = end;
    }

    /** {@return the vertex of least degree in the last level of a breadth-first search} */
    private int farthestFrom(int root) {
        int end = placed;
        order[end++] = root;
        unreached[root] = 0;
        int lastLevel = placed;
        for (int next = placed; next < end; ) {
            lastLevel = next;
            for (int levelEnd = end; next < levelEnd; next++) {
                end = enqueueNeighbours(order[next], end);
            }
        }
        int farthest = order[lastLevel];
        for (int index = placed; index < end; index++) {
            unreached[order[index]] = 1;
            if (index > lastLevel && degree(order[index]) < degree(farthest)) {
                farthest = order[index];
            }
        }
        return farthest;
    }

    private int enqueueNeighbours(int vertex, int length) {
        int end = length;
        for (int edge = start[vertex], last = start[vertex + 1]; edge < last; edge++) {
            int other = neighbour[edge];
            order[end] = other;
            end += unreached[other];
            unreached[other] = 0;
        }
        return end;
    }

    private void sortByDegree(int from, int to) {
        if (to - from > 1) {
            if (keys.length < to - from) {
                keys = new long[2 * (to - from)];
            }
            for (int index = from; index < to; index++) {
                keys[index - from] = (long) degree(order[index]) << Integer.SIZE | order[index];
            }
            Arrays.sort(keys, 0, to - from);
            for (int index = from; index < to; index++) {
                order[index] = (int) keys[index - from];
            }
        }
    }
}
