package org.pipekrylov.internal.files.text;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Words failures as one printable line. The JDK's own messages are often just a path. */
public final class FileErrors {
    public static final String COMPLEX = "the values are complex, but only real matrices and vectors are supported";
    public static final String NOT_TEXT =
            "it holds binary data, or UTF-16 without a byte-order mark; save text as UTF-8";

    private static final int LONGEST_QUOTE = 40;

    private FileErrors() {}

    /** An exception that reads "FILE: cannot VERB: reason". */
    public static IOException cannot(String verb, Path file, IOException cause) {
        return new IOException(oneLine(file + ": cannot " + verb + ": " + reason(cause)), cause);
    }

    /** Replaces control characters, which would break the line or drive the terminal, and an unseen byte-order mark. */
    public static String oneLine(String text) {
        return text.replace('\t', ' ').replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\uFEFF]", "?");
    }

    /** The cause of a failure, without the path. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        if (failure instanceof ClosedByInterruptException) {
            return "interrupted";
        }
        String text = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
        return text == null ? failure.getClass().getSimpleName() : text;
    }

    /** The fault of symmetric storage that lists an entry, given by indices from 0, after its mirror image. */
    public static String mirrored(int i, int j) {
        return "entry (" + (i + 1) + ", " + (j + 1) + ") mirrors the earlier entry (" + (j + 1) + ", " + (i + 1)
                + "), but symmetric storage lists only one of each pair; remove one, or declare the matrix general";
    }

    public static String quote(String text) {
        return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
    }
}
