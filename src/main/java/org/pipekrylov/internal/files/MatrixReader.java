package org.pipekrylov.internal.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.petsc.PetscReader;
import org.pipekrylov.internal.files.pieces.PlainFile;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.Bzip2;
import org.pipekrylov.internal.files.text.Encodings;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.InputFile;
import org.pipekrylov.internal.files.text.PeekableStream;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.Split;
import org.pipekrylov.internal.files.text.TextScanner;

/** Opens a file and unwraps it, by content and in one pass, down to the format that holds the numbers. */
public final class MatrixReader {
    private static final int MOST_LAYERS = 5;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final String FROM_MATLAB = "scipy.io.loadmat(FILE)[NAME]";

    private MatrixReader() {}

    /**
     * Reads a file. Throws {@link BadContentException} if the fault is in its content. With a sink all entries go
     * there, and those that are returned only give their shape.
     */
    public static FileContent read(Path file, ReadRequest request) throws IOException {
        long size;
        InputStream opened;
        boolean splits;
        try {
            if (Files.isDirectory(file)) {
                throw new IOException("it is a folder; name a file inside it");
            }
            size = Files.isRegularFile(file) && Files.size(file) > 0 ? Files.size(file) : TextScanner.UNKNOWN_SIZE;
            splits = size != TextScanner.UNKNOWN_SIZE
                    && (size >= Split.LEAST_BYTES || request.options().split() != null)
                    && PlainFile.opens(file);
            opened = splits ? PlainFile.open(file) : InputFile.open(file);
        } catch (IOException e) {
            throw FileErrors.cannot("read", file, e);
        }
        PeekableStream source = new PeekableStream(opened);
        PlainFile plain = null;
        try (opened) {
            plain = splits ? ifText((PlainFile) opened, source.head()) : null;
            FileContent read = plain != null
                    ? readText(source, plain, InputFile.name(file), size, request)
                    : unwrap(source, InputFile.name(file), size, request, 0);
            read.entries().drain();
            return read;
        } catch (BadContentException e) {
            throw e;
        } catch (IOException e) {
            throw source.failed() || plain != null
                    ? FileErrors.cannot("read", file, e)
                    : damaged(InputFile.name(file), e);
        }
    }

    /**
     * Reads a stream to its end, to check that it is a whole gzip-compressed archive that holds {@code NAME/NAME.mtx}.
     * The stream's own failures pass through, and any other is a {@link BadContentException} about {@code place}.
     */
    public static void verifyArchive(InputStream in, String place, String name) throws IOException {
        PeekableStream source = new PeekableStream(in);
        try {
            FileSignature signature = FileSignature.of(source.head());
            if (signature != FileSignature.GZIP) {
                throw new BadContentException(place, "it is " + signature.description() + ", not a .tar.gz archive");
            }
            try (InputStream expanded = new GZIPInputStream(source, BUFFER_BYTES)) {
                TarArchive.requireMember(expanded, place, name + "/" + name + ".mtx");
                drain(expanded);
                drain(source);
            }
        } catch (BadContentException e) {
            throw e;
        } catch (IOException e) {
            throw source.failed() ? e : damaged(place, e);
        }
    }

    static FileContent unwrap(PeekableStream in, String name, long size, ReadRequest request, int depth)
            throws IOException {
        if (depth > MOST_LAYERS) {
            throw new BadContentException(name, "it is packed more than " + MOST_LAYERS + " layers deep; unpack it");
        }
        FileSignature signature = FileSignature.of(in.head());
        return switch (signature) {
            case TEXT, EMPTY -> readText(in, null, name, size, request);
            case GZIP -> expand(new GZIPInputStream(in, BUFFER_BYTES), name, request, depth);
            case BZIP2 -> expand(Bzip2.expand(in), name, request, depth);
            case TAR -> TarArchive.read(in, name, request, depth);
            case PETSC -> readPetsc(in, name, request);
            case ZIP -> throw refused(name, signature, "unpack it with 'unzip FILE'");
            case XZ -> throw refused(name, signature, "unpack it with 'xz -dc FILE > OUT'");
            case ZSTANDARD -> throw refused(name, signature, "unpack it with 'zstd -dc FILE > OUT'");
            case COMPRESS -> throw refused(name, signature, "unpack it with 'gzip -dc FILE > OUT'");
            case SCIPY_SPARSE -> throw refused(name, signature, inPython("scipy.sparse.load_npz(FILE)"));
            case NUMPY_ARCHIVE -> throw refused(name, signature, inPython("numpy.atleast_2d(numpy.load(FILE)[NAME])"));
            case NUMPY -> throw refused(name, signature, inPython("numpy.atleast_2d(numpy.load(FILE))"));
            case MATLAB -> throw refused(name, signature, inPython(FROM_MATLAB));
            case MATLAB_HDF5 -> throw refused(name, signature, "save it again with -v7, then " + inPython(FROM_MATLAB));
            case WORKBOOK -> throw refused(name, signature, "save a vector as CSV, or a matrix as Matrix Market");
            case MARKUP -> throw refused(name, signature, "get the data in Matrix Market format instead");
        };
    }

    /** {@return a file, unless its bytes must be unpacked or decoded before they can be parsed} */
    private static @Nullable PlainFile ifText(PlainFile file, byte[] head) throws IOException {
        OptionalInt mark = Encodings.utf8MarkLength(head);
        if (mark.isEmpty() || FileSignature.of(head) != FileSignature.TEXT) {
            return null;
        }
        file.passMark(mark.getAsInt());
        return file;
    }

    private static FileContent readText(
            PeekableStream in, @Nullable PlainFile file, String name, long size, ReadRequest request)
            throws IOException {
        // No byte-order mark begins with such a byte, and a small file is read sooner than their library is loaded.
        boolean ascii = in.head().length > 0 && in.head()[0] > 0;
        PeekableStream text = ascii ? in : new PeekableStream(Encodings.toUtf8(in));
        return new FileContent(TextFormats.read(text, file, name, size, request), null);
    }

    private static BadContentException refused(String name, FileSignature signature, String advice) {
        return new BadContentException(name, "it is " + signature.description() + "; " + advice);
    }

    /** Some versions of SciPy write 16 digits unless told, which do not read back exactly. */
    private static String inPython(String data) {
        return "convert it in Python with scipy.io.mmwrite('out.mtx', " + data + ", precision=17)";
    }

    private static FileContent readPetsc(InputStream in, String name, ReadRequest request) throws IOException {
        PetscReader reader = new PetscReader(in, name, request.options().real());
        return new FileContent(reader.take(request), reader.vectors());
    }

    private static FileContent expand(InputStream expanded, String name, ReadRequest request, int depth)
            throws IOException {
        try (expanded) {
            FileContent read = unwrap(new PeekableStream(expanded), name, TextScanner.UNKNOWN_SIZE, request, depth + 1);
            // The checksum comes last, and a reader may have stopped before it.
            drain(expanded);
            return read;
        }
    }

    private static void drain(InputStream in) throws IOException {
        in.transferTo(OutputStream.nullOutputStream());
    }

    private static BadContentException damaged(String name, IOException failure) {
        String fault = failure instanceof EOFException
                ? "cut short"
                : "damaged or cut short (" + FileErrors.reason(failure) + ")";
        BadContentException damaged =
                new BadContentException(name, "the packed data is " + fault + "; download or copy the file again");
        damaged.initCause(failure);
        return damaged;
    }
}
