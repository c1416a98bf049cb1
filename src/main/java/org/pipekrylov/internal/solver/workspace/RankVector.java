package org.pipekrylov.internal.solver.workspace;

import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** A {@link Vector}'s entries, in a rank's {@link VectorLayout}. */
public final class RankVector implements Vector {
    final String name;
    final RankWorkspace owner;
    int slot;

    private final VectorTable table;

    RankVector(String name, RankWorkspace owner, VectorTable table, int length) {
        this.name = name;
        this.owner = owner;
        this.table = table;
        slot = table.add(length);
    }

    /** {@return the array that it has now, which a swap changes} */
    public double[] values() {
        return table.arrays()[slot];
    }

    /** {@return likewise that of any vector} */
    public static double[] values(Vector vector) {
        return ((RankVector) vector).values();
    }

    /** {@return where {@link RankWorkspace#arrays} has that} */
    public static int slot(Vector vector) {
        return ((RankVector) vector).slot;
    }
}
