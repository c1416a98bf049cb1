package org.pipekrylov.internal.solver.workspace;

import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** A {@link Vector}'s entries, in a rank's {@link VectorLayout}. */
public final class RankVector implements Vector {
    final String name;
    final RankWorkspace owner;
    public double[] values;

    RankVector(String name, RankWorkspace owner, int length) {
        this.name = name;
        this.owner = owner;
        this.values = new double[length];
    }

    /** {@return the array that a vector has now, which a swap changes} */
    public static double[] values(Vector vector) {
        return ((RankVector) vector).values;
    }
}
