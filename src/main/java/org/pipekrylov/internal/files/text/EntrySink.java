package org.pipekrylov.internal.files.text;

/** Takes a file's entries a few at a time as they are read, so that the reader never holds them all. */
public interface EntrySink {
    /** {@return among how many processes they are shared out} */
    int holders();

    /** Starts a table. The entries of any earlier one are void. */
    void restart();

    /**
     * Takes entries, in the order read. One that symmetric storage only implies has the complement of its column.
     *
     * @param row of which the first {@code count} hold entries, like the other two
     */
    void take(int[] row, int[] column, double[] value, int count);
}
