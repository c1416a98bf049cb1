package org.pipekrylov.internal.engine;

import org.pipekrylov.value.Partitioning;

/**
 * What preparing a solver gave.
 *
 * @param haloEntries the ghosts of all ranks together
 * @param mostNeighbours from how many others a rank needs entries, at most
 *
 * @param nanos the real time that it took to share out the rows, start the ranks and factor
 */
public record Prepared(Partitioning partition, long haloEntries, int mostNeighbours, double nanos) {}
