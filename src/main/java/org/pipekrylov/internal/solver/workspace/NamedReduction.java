package org.pipekrylov.internal.solver.workspace;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.MisuseException;

/** A {@link Reduction} on one rank. */
final class NamedReduction implements Reduction {
    /** This rank's part of each sum. */
    final double[] localSums;

    private final RankWorkspace space;
    private final String[] names;
    private final double[] sums;
    private boolean known;

    NamedReduction(RankWorkspace space, List<String> names) {
        this.space = space;
        this.names = names.stream().map(String::intern).toArray(String[]::new);
        this.localSums = new double[names.size()];
        this.sums = new double[names.size()];
    }

    @Override
    public void begin() {
        space.begin(this, localSums, localSums.length);
    }

    @Override
    public void end() {
        space.end(this, sums);
        known = true;
    }

    @Override
    public void sum() {
        space.sum(this, localSums, sums, localSums.length);
        known = true;
    }

    @Override
    public double get(String name) {
        if (!known) {
            throw new MisuseException("the sum '" + name + "' is read before its reduction has ended");
        }
        return sums[placeOf(name)];
    }

    @Override
    public void dot(String name, Vector x, Vector y) {
        localSums[placeOf(name)] = space.dot(x, y);
    }

    @Override
    public String toString() {
        return "the reduction of " + String.join(", ", names);
    }

    /** Forgets the last start's values. */
    void clear() {
        Arrays.fill(localSums, 0);
        known = false;
    }

    /** A literal is found without a look at its letters. */
    @SuppressWarnings("ReferenceEquality")
    int placeOf(String name) {
        for (int place = 0; place < names.length; place++) {
            if (names[place] == name) {
                return place;
            }
        }
        for (int place = 0; place < names.length; place++) {
            if (names[place].equals(name)) {
                return place;
            }
        }
        throw new IllegalArgumentException("there is no sum '" + name + "' in " + this);
    }
}
