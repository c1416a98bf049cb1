package org.pipekrylov.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.PeekableStream;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * Finds the wanted file in a tar stream. SuiteSparse keeps the matrix in {@code NAME/NAME.mtx} and its right-hand sides
 * in {@code NAME/NAME_b.mtx}, among other files and in no set order. An archive with just one matrix file also serves.
 */
final class TarArchive {
    private static final Pattern MATRIX_FILE =
            Pattern.compile("(?i)(?<stem>[^.].*?)\\.(mtx|mm|rb|hb|[rcpi][surhz][ae])(\\.gz|\\.bz2)?");

    /** PETSc's files have no usual extension. */
    private static final Pattern ANY_FILE = Pattern.compile("(?s)(?<stem>.+?)(\\.[^.]*)?");

    private static final int MOST_NAMES_SHOWN = 5;

    private final String place;
    private final ReadRequest request;
    private final ReadTarget target;
    private final int depth;
    private final List<String> others = new ArrayList<>();
    private @Nullable FileContent guess;
    private @Nullable BadContentException guessFailure;

    private TarArchive(String place, ReadRequest request, int depth) {
        this.place = place;
        this.request = request;
        this.target = request.target();
        this.depth = depth;
    }

    static FileContent read(InputStream in, String place, ReadRequest request, int depth) throws IOException {
        return new TarArchive(place, request, depth).search(new TarArchiveInputStream(in));
    }

    static void requireMember(InputStream in, String place, String member) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(new PeekableStream(in));
        boolean found = false;
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            found |= entry.getSize() > 0 && ("/" + entry.getName()).endsWith("/" + member);
        }
        if (!found) {
            throw new BadContentException(place, "the archive does not hold " + member);
        }
    }

    private FileContent search(TarArchiveInputStream tar) throws IOException {
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            String[] path = ("/" + entry.getName()).split("/", -1);
            PeekableStream member = new PeekableStream(tar);
            boolean petsc = FileSignature.of(member.head()) == FileSignature.PETSC;
            Matcher file = (petsc ? ANY_FILE : MATRIX_FILE).matcher(path[path.length - 1]);
            if (!file.matches()) {
                continue;
            }
            String folder = path[path.length - 2];
            String stem = file.group("stem");
            boolean ofFolder = stem.equals(folder) || stem.startsWith(folder + "_");
            boolean rightSides = ofFolder ? stem.equals(folder + "_b") : stem.endsWith("_b");
            if (target == ReadTarget.MATRIX ? stem.equals(folder) : rightSides) {
                return readMember(member, entry, target == ReadTarget.MATRIX ? target : target.ofRightSides());
            }
            if (rightSides) {
                continue;
            }
            others.add(entry.getName());
            guess = null;
            // The stream cannot go back, so a file that may turn out to be the only one is read as it passes.
            if (others.size() == 1 && (petsc || !ofFolder)) {
                try {
                    guess = readMember(member, entry, target);
                } catch (BadContentException e) {
                    guessFailure = e;
                }
            }
        }
        if (guess != null) {
            return guess;
        }
        throw others.size() == 1 && guessFailure != null ? guessFailure : notFound();
    }

    private FileContent readMember(PeekableStream member, TarArchiveEntry entry, ReadTarget part) throws IOException {
        String name = place + " (" + entry.getName() + ")";
        return MatrixReader.unwrap(member, name, TextScanner.UNKNOWN_SIZE, request.of(part), depth + 1);
    }

    private BadContentException notFound() {
        String missing = target == ReadTarget.MATRIX ? "matrix NAME/NAME.mtx" : "right-hand side NAME/NAME_b.mtx";
        String shown = String.join(", ", others.subList(0, Math.min(others.size(), MOST_NAMES_SHOWN)));
        String rest = others.isEmpty()
                ? ""
                : ", only " + shown + (others.size() > MOST_NAMES_SHOWN ? ", ..." : "")
                        + "; if you want one of those, unpack it";
        return new BadContentException(place, "the archive holds no " + missing + rest);
    }
}
