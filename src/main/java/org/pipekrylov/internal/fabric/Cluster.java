package org.pipekrylov.internal.fabric;

import java.util.Collections;
import java.util.List;

/**
 * What the processes of an MPI job run on.
 *
 * @param library MPI's name and version
 * @param nodeOf each process's node, counted from 0 in the order of their first processes
 */
public record Cluster(String library, List<Integer> nodeOf) {
    public int nodes() {
        return Collections.max(nodeOf) + 1;
    }
}
