package org.pipekrylov.internal.files.text;

import java.io.IOException;

/** The bytes could be fetched, but are not what was wanted. The message is one line, ready to show. */
public final class BadContentException extends IOException {
    private static final long serialVersionUID = 1;

    private final String line;

    /** {@code place} is the file's name, with the line where there is one. */
    public BadContentException(String place, String cause) {
        line = FileErrors.oneLine(place + ": " + cause);
    }

    @Override
    public String getMessage() {
        return line;
    }
}
