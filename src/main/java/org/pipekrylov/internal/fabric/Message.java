package org.pipekrylov.internal.fabric;

/** A message of the set-up. Whoever gets it must not change it, since the sender may still hold the arrays. */
@SuppressWarnings("ArrayRecordComponent")
public record Message(int[] ints, double[] doubles) {
    public static Message ofInts(int... ints) {
        return new Message(ints, new double[0]);
    }

    public static Message ofDoubles(double... doubles) {
        return new Message(new int[0], doubles);
    }

    public static Message ofText(String text) {
        return ofInts(text.codePoints().toArray());
    }

    public String text() {
        return new String(ints, 0, ints.length);
    }
}
