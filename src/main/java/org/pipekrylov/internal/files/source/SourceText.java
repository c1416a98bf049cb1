package org.pipekrylov.internal.files.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pipekrylov.internal.files.text.Encodings;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.InputFile;

/**
 * The content of a {@code .krylov} file.
 *
 * @param name that of its method: the file's, without the extension
 * @param source what messages call it
 */
public record SourceText(String name, String source, String text) {
    private static final int MOST_KIBIBYTES = 256;

    /** Notepad adds the second extension unless it is told not to. */
    private static final Pattern FILE_NAME =
            Pattern.compile("(.*)\\.krylov(\\.txt)?", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    /** {@return whether a file's name says that it is in the notation, and so is never to be compiled as Java} */
    public static boolean isNotation(Path file) {
        return FILE_NAME.matcher(String.valueOf(file.getFileName())).matches();
    }

    /** {@return a file's text} Of one that is too large, no more is read than shows that. */
    public static SourceText read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = InputFile.open(file)) {
            bytes = in.readNBytes((MOST_KIBIBYTES << 10) + 1);
        } catch (IOException e) {
            throw FileErrors.cannot("read", file, e);
        }
        String source = FileErrors.oneLine(InputFile.name(file));
        if (bytes.length > MOST_KIBIBYTES << 10) {
            throw new IOException(source + " is larger than " + MOST_KIBIBYTES + " KiB, the most for a method's text");
        }
        String text = Encodings.requireText(bytes, source);
        String fileName =
                InputFile.isStandardInput(file) ? "method" : FileErrors.oneLine(String.valueOf(file.getFileName()));
        Matcher parts = FILE_NAME.matcher(fileName);
        return new SourceText(parts.matches() && !parts.group(1).isEmpty() ? parts.group(1) : fileName, source, text);
    }
}
