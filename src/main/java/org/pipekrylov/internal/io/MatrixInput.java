package org.pipekrylov.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file. */
public final class MatrixInput {
    private MatrixInput() {}

    /** Reads a Matrix Market file. */
    public static Triplets read(Path file, Wanted wanted) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            TextScanner text = new TextScanner(in, file.toString(), TextScanner.UNKNOWN_SIZE);
            if (!text.nextLine() || !Banner.begins(text.rest())) {
                throw text.error("the banner is missing; add '" + Banner.EXAMPLE + "'");
            }
            return MarketReader.read(text, wanted);
        } catch (BadContentException e) {
            throw e;
        } catch (IOException e) {
            throw Messages.cannot("read", file, e);
        }
    }
}
