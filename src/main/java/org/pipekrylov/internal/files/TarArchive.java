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
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.PeekableStream;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Finds the wanted file in a tar stream. SuiteSparse keeps the matrix in {@code NAME/NAME.mtx} and its right-hand sides
 * in {@code NAME/NAME_b.mtx}, among other files and in no set order. An archive with just one matrix file also serves.
 */
final class TarArchive {
    private static final Pattern MATRIX_FILE =
            Pattern.compile("(?i)(?<stem>[^.].*?)\\.(mtx|mm|rb|hb|[rcpi][surhz][ae])(\\.gz|\\.bz2)?");
    private static final int MOST_NAMES_SHOWN = 5;

    private final String place;
    private final ReadTarget target;
    private final @Nullable EntrySink sink;
    private final int depth;
    private final List<String> others = new ArrayList<>();
    private @Nullable Triplets guess;
    private @Nullable BadContentException guessFailure;

    private TarArchive(String place, ReadTarget target, @Nullable EntrySink sink, int depth) {
        this.place = place;
        this.target = target;
        this.sink = sink;
        this.depth = depth;
    }

    static Triplets read(InputStream in, String place, ReadTarget target, @Nullable EntrySink sink, int depth)
            throws IOException {
        return new TarArchive(place, target, sink, depth).search(new TarArchiveInputStream(in));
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

    private Triplets search(TarArchiveInputStream tar) throws IOException {
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            String[] path = ("/" + entry.getName()).split("/", -1);
            Matcher file = MATRIX_FILE.matcher(path[path.length - 1]);
            if (!file.matches()) {
                continue;
            }
            String folder = path[path.length - 2];
            String stem = file.group("stem");
            boolean ofFolder = stem.equals(folder) || stem.startsWith(folder + "_");
            boolean rightSides = ofFolder ? stem.equals(folder + "_b") : stem.endsWith("_b");
            if (target == ReadTarget.MATRIX ? stem.equals(folder) : rightSides) {
                return readMember(tar, entry, target == ReadTarget.MATRIX ? target : target.ofRightSides());
            }
            if (rightSides) {
                continue;
            }
            others.add(entry.getName());
            guess = null;
            // The stream cannot go back, so a file that may turn out to be the only one is read as it passes.
            if (others.size() == 1 && !ofFolder) {
                try {
                    guess = readMember(tar, entry, target);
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

    private Triplets readMember(InputStream tar, TarArchiveEntry entry, ReadTarget part) throws IOException {
        String name = place + " (" + entry.getName() + ")";
        return MatrixReader.unwrap(new PeekableStream(tar), name, TextScanner.UNKNOWN_SIZE, part, sink, depth + 1);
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
