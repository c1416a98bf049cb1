package org.pipekrylov.internal.files.text;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** Opens what a user names as an input: a file, or for a dash standard input. */
public final class InputFile {
    private InputFile() {}

    /** {@return whether a name stands for standard input} */
    public static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    /** {@return the path that an argument stands for, unless none can be so called} Windows has no colon in a name. */
    public static Optional<Path> pathOf(String argument) {
        try {
            return Optional.of(Path.of(argument));
        } catch (InvalidPathException noFile) {
            return Optional.empty();
        }
    }

    /** {@return what messages call it} */
    public static String name(Path file) {
        return isStandardInput(file) ? "standard input" : file.toString();
    }

    public static InputStream open(Path file) throws IOException {
        return !isStandardInput(file)
                ? Files.newInputStream(file)
                : new FilterInputStream(System.in) {
                    @Override
                    public void close() {}
                };
    }
}
