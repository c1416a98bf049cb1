package org.pipekrylov.internal.files.pieces;

import java.io.IOException;
import org.pipekrylov.internal.files.text.TextScanner;

/** What a format does with a piece of its text. Each worker has one, for one piece after another. */
public interface PieceParser {
    /**
     * Parses lines without knowing which they are, and keeps what they hold. A worker calls this, so it changes nothing
     * of the reader's. What it throws is dropped, for the reader then parses those lines itself.
     */
    void parse(TextScanner lines) throws IOException;

    /**
     * Counts the piece as read, on the reader's thread and in the order of the text.
     *
     * @return false, with nothing changed, if the reader must parse it itself
     */
    boolean join() throws IOException;

    /** Moves the entries of a joined piece to their place, side by side with others unless they go to a sink. */
    default void deliver() {}
}
