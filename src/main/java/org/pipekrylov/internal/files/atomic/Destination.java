package org.pipekrylov.internal.files.atomic;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** An open place to write. Closing it without a commit takes back whatever can be taken back. */
interface Destination extends Closeable {
    OutputStream stream();

    void commit() throws IOException;
}
