package org.pipekrylov.matrix;

import java.io.IOException;

/**
 * A file's content is not a matrix or vector that can be read: it is malformed, cut short, too large, or of a kind that
 * is not supported. The message is one line with the file, the line where there is one, and the cause.
 */
public final class MatrixFormatException extends IOException {
    private static final long serialVersionUID = 1;

    MatrixFormatException(String message, Throwable cause) {
        super(message, cause);
    }
}
