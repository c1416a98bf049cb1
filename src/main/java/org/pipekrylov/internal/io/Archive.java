package org.pipekrylov.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the wanted file in a tar stream. SuiteSparse keeps the matrix in {@code NAME/NAME.mtx} and its right-hand sides
 * in {@code NAME/NAME_b.mtx}, among other files and in no set order. An archive with just one matrix file also serves.
 */
final class Archive {
    private static final Pattern MEMBER = Pattern.compile(
            "(?:.*/)??(?:(?<folder>[^/]+)/)?(?<stem>[^/.][^/]*?)\\.(?:mtx|mm|rb|hb|[rcpi][surhz][ae])(?:\\.gz|\\.bz2)?",
            Pattern.CASE_INSENSITIVE);
    private static final int MOST_NAMES_SHOWN = 5;

    private final String place;
    private final Wanted wanted;
    private final int depth;
    private final List<String> others = new ArrayList<>();
    private @Nullable Triplets guess;
    private @Nullable BadContentException guessFailure;
    private boolean suiteSparseLayout;

    private Archive(String place, Wanted wanted, int depth) {
        this.place = place;
        this.wanted = wanted;
        this.depth = depth;
    }

    static Triplets read(InputStream in, String place, Wanted wanted, int depth) throws IOException {
        return new Archive(place, wanted, depth).search(new TarArchiveInputStream(in));
    }

    static void requireMember(InputStream in, String place, String member) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(new Lookahead(in));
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
            Matcher member = MEMBER.matcher(entry.getName());
            if (!member.matches()) {
                continue;
            }
            String folder = member.group("folder");
            String stem = member.group("stem");
            if (wanted == Wanted.MATRIX ? stem.equals(folder) : stem.endsWith("_b")) {
                return readMember(tar, entry, wanted == Wanted.MATRIX ? wanted : Wanted.FIRST_COLUMN);
            }
            if (wanted == Wanted.MATRIX && stem.endsWith("_b")) {
                continue;
            }
            others.add(entry.getName());
            suiteSparseLayout |= folder != null && (stem.equals(folder) || stem.startsWith(folder + "_"));
            guess = null;
            // The stream cannot go back, so a file that may turn out to be the only one is read as it passes.
            if (others.size() == 1 && !suiteSparseLayout) {
                try {
                    guess = readMember(tar, entry, wanted);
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

    private Triplets readMember(InputStream tar, TarArchiveEntry entry, Wanted part) throws IOException {
        String name = place + " (" + entry.getName() + ")";
        return MatrixInput.unwrap(new Lookahead(tar), name, TextScanner.UNKNOWN_SIZE, part, depth + 1);
    }

    private BadContentException notFound() {
        String missing = wanted == Wanted.MATRIX ? "matrix NAME/NAME.mtx" : "right-hand side NAME/NAME_b.mtx";
        String shown = String.join(", ", others.subList(0, Math.min(others.size(), MOST_NAMES_SHOWN)));
        String rest = others.isEmpty()
                ? ""
                : ", only " + shown + (others.size() > MOST_NAMES_SHOWN ? ", ..." : "")
                        + "; if you want one of those, unpack it";
        return new BadContentException(place, "the archive holds no " + missing + rest);
    }
}
