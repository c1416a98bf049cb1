package org.pipekrylov.internal.fabric;

import org.agrona.collections.IntArrayList;

/** Copies the values that one neighbour wants out of a vector. */
public final class Packer {
    /** Stretches of consecutive positions are copied whole if they are this long on average. */
    private static final int LONG_STRETCH = 16;

    private final int[] positions;

    /** Where in those each stretch starts, and then their number. It is empty if the stretches are short. */
    private final int[] stretches;

    public Packer(int[] positions) {
        this.positions = positions;
        IntArrayList starts = new IntArrayList();
        for (int i = 0; i < positions.length; i++) {
            if (i == 0 || positions[i] != positions[i - 1] + 1) {
                starts.addInt(i);
            }
        }
        boolean worthwhile = starts.size() <= positions.length / LONG_STRETCH;
        starts.addInt(positions.length);
        stretches = worthwhile ? starts.toIntArray() : new int[0];
    }

    /** {@return how many values it has put at the start of an array} */
    public int pack(double[] vector, double[] packed) {
        int[] from = positions;
        if (stretches.length == 0) {
            for (int i = 0; i < from.length; i++) {
                packed[i] = vector[from[i]];
            }
        }
        for (int k = 0; k + 1 < stretches.length; k++) {
            System.arraycopy(vector, from[stretches[k]], packed, stretches[k], stretches[k + 1] - stretches[k]);
        }
        return from.length;
    }
}
