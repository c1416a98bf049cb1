package org.pipekrylov.internal.files.atomic;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** An open place to write. Closing it without a commit takes back whatever can be taken back. */
interface Destination extends Closeable {
    OutputStream stream();

    /** {@return the file behind the stream, if that may be written in any order} */
    default @Nullable FileChannel channel() {
        return null;
    }

    void commit() throws IOException;
}
