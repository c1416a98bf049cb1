package org.pipekrylov.internal.files.atomic;

import java.io.IOException;

/** A stream that can leave room for some bytes, which any thread may then fill in. */
interface PositionedOutput {
    /** {@return where the next so many bytes belong} The stream goes on after them. */
    long reserve(long length) throws IOException;

    void writeAt(long position, byte[] bytes) throws IOException;

    /** Returns once all that has been filled in is on the disk. Any thread may call it. */
    void force() throws IOException;
}
