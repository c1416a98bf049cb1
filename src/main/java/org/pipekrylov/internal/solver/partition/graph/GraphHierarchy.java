package org.pipekrylov.internal.solver.partition.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import org.pipekrylov.internal.common.Workers;

/** Ever coarser versions of a graph. It starts at the coarsest, and is climbed once to the finest. */
final class GraphHierarchy {
    private final Deque<Graph> graphs = new ArrayDeque<>();
    private final Deque<int[]> coarseVertices = new ArrayDeque<>();

    /** Coarsens to about {@code size} vertices, or until a level would shrink by less than a tenth. */
    GraphHierarchy(Graph finest, int size, Random random, Workers workers) {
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
            graphs.push(contract(graph(), mate, coarseVertex, coarseSize, workers));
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

    private static Graph contract(Graph fine, int[] mate, int[] coarseVertex, int coarseSize, Workers workers) {
        int[] member = new int[coarseSize];
        for (int vertex = mate.length - 1; vertex >= 0; vertex--) {
            member[coarseVertex[vertex]] = vertex;
        }
        return GraphBuilder.build(coarseSize, fine.edgeEnds(), workers, (coarse, edges) -> {
            int vertex = member[coarse];
            edges.addEdges(fine, vertex, coarseVertex);
            if (mate[vertex] == vertex) {
                return fine.weight[vertex];
            }
            edges.addEdges(fine, mate[vertex], coarseVertex);
            return fine.weight[vertex] + fine.weight[mate[vertex]];
        });
    }
}
