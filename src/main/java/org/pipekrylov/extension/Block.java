package org.pipekrylov.extension;

import org.pipekrylov.matrix.SparseMatrix;

/** The consecutive rows that one rank owns, for which a {@link LocalOperator} is made. Not for others to implement. */
public interface Block {
    /** {@return the first of them, counted from 0 in the whole system} */
    int first();

    /** {@return how many there are, which may be none} */
    int rows();

    /** {@return a copy of the matrix's entries in these rows and the same columns, both counted from the first} */
    SparseMatrix square();

    /**
     * Asks for other ranks' entries of x. Call it while the operator is made, as often as needed.
     *
     * @param from the first of some consecutive entries. Those outside the system are left out
     * @param to the one after the last
     */
    void reads(int from, int to);

    /**
     * {@return where x has an entry} Ask after the last call of {@link #reads}.
     *
     * @param row one that this rank owns or reads, or its first
     */
    int indexOf(int row);

    /**
     * Lets reductions in flight move on, like {@code MPI_Test}. On more than two ranks, call it now and then in long
     * work.
     */
    void poll();
}
