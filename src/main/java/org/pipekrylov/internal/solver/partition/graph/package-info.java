/** Multilevel graph partitioning: which rows each rank owns, and in what order, from the pattern of a matrix alone. */
@NullMarked
package org.pipekrylov.internal.solver.partition.graph;

import org.jspecify.annotations.NullMarked;
