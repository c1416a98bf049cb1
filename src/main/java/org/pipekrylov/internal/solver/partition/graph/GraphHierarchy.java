package org.pipekrylov.internal.solver.partition.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;

/** Ever coarser versions of a graph. It starts at the coarsest, and is climbed once to the finest. */
final class GraphHierarchy {
    private final Deque<Graph> graphs = new ArrayDeque<>();
    private final Deque<int[]> coarseVertices = new ArrayDeque<>();

    /** Coarsens to about {@code size} vertices, or until a level would shrink by less than a tenth. */
    GraphHierarchy(Graph finest, int size, Random random) {
        long mostWeight = finest.totalWeight / size * 2;
        graphs.push(finest);
        while (graph().size() > size) {
            int[] mate = HeavyEdgeMatching.mates(graph(), mostWeight, random);
            int[] coarseVertex = new int[mate.length];
            int coarseSize = 0;
            for (int vertex = 0; vertex < mate.length; vertex++) {
                coarseVertex[vertex] = mate[vertex] < vertex ? coarseVertex[mate[vertex]] : coarseSize++;
            }
            if (coarseSize > 0.9 * mate.length) {
                break;
            }
            graphs.push(contract(graph(), mate, coarseVertex, coarseSize));
            coarseVertices.push(coarseVertex);
        }
    }

    /** {@return the graph of the current level} */
    Graph graph() {
        return graphs.element();
    }

    boolean isFinest() {
        return coarseVertices.isEmpty();
    }

    /** Goes to the next finer level, and returns for each vertex there the label of the one that it was merged into. */
    int[] uncoarsen(int[] coarseLabel) {
        graphs.pop();
        int[] label = coarseVertices.pop();
        for (int vertex = 0; vertex < label.length; vertex++) {
            label[vertex] = coarseLabel[label[vertex]];
        }
        return label;
    }

    private static Graph contract(Graph fine, int[] mate, int[] coarseVertex, int coarseSize) {
        Graph.Builder builder = new Graph.Builder(coarseSize, fine.edgeEnds());
        long[] weight = new long[coarseSize];
        for (int vertex = 0; vertex < mate.length; vertex++) {
            weight[coarseVertex[vertex]] += fine.weight[vertex];
            if (mate[vertex] >= vertex) {
                builder.addEdges(fine, vertex, coarseVertex);
                if (mate[vertex] != vertex) {
                    builder.addEdges(fine, mate[vertex], coarseVertex);
                }
                builder.endVertex();
            }
        }
        return builder.build(weight);
    }
}
