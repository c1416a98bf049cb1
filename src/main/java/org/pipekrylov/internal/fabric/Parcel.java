package org.pipekrylov.internal.fabric;

/** A message of the set-up. Whoever gets it must not change it, since the sender may still hold the arrays. */
@SuppressWarnings("ArrayRecordComponent")
public record Parcel(int[] ints, double[] doubles) {
    public static Parcel ofInts(int... ints) {
        return new Parcel(ints, new double[0]);
    }

    public static Parcel ofDoubles(double... doubles) {
        return new Parcel(new int[0], doubles);
    }

    public static Parcel ofText(String text) {
        return ofInts(text.codePoints().toArray());
    }

    public String text() {
        return new String(ints, 0, ints.length);
    }
}
