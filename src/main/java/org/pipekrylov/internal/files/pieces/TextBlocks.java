package org.pipekrylov.internal.files.pieces;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** The rest of a text, as workers get it round by round. Offsets count from where the reader left off. */
interface TextBlocks {
    /** {@return a worker's bytes in this round, of which there are fewer at the end of the text} */
    ByteBuffer block(int worker, long offset, int length) throws IOException;

    /** Gets the next round's bytes, while the workers are on those of this one. */
    default void prefetch() {}

    /** Moves on to the next round, or to the first. */
    default void advance() {}

    /** {@return all the text from a place in this round on} */
    InputStream from(long offset) throws IOException;
}
