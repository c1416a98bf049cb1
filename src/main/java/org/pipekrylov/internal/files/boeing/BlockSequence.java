package org.pipekrylov.internal.files.boeing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * The blocks of a Boeing file in order, held against the header's line counts so that none takes numbers from another.
 *
 * <p>Fortran programs ignore those counts, and some files have them wrong. So a block may stray from its count, but
 * only if the whole file then adds up: every later block is complete, and no numbers are left over.
 */
final class BlockSequence {
    /** A block that the header announces. {@code what} names its numbers in an error, in the plural. */
    record Run(FortranFormat format, long count, String what, boolean mayBeZero) {
        static Run ofIndices(FortranFormat format, long count, String what) {
            return new Run(format, count, what, false);
        }

        static Run ofValues(FortranFormat format, long count, String what) {
            return new Run(format, count, what, true);
        }
    }

    /** The blocks that share one of the header's line counts. */
    private record Section(long lines, List<Run> runs) {}

    private static final Pattern NUMBERS = Pattern.compile("\\h*[-+.\\d][-+.\\dEeDd\\h]*");

    private final TextScanner in;
    private final List<Section> sections = new ArrayList<>();
    private int section;
    private int opened;
    private long taken;
    private long takenInAll;
    private boolean strayed;
    private @Nullable FortranBlock block;
    private @Nullable BadContentException shortLine;
    private @Nullable BadContentException suspectedFault;

    BlockSequence(TextScanner in) {
        this.in = in;
    }

    static boolean holdsNumbers(TextScanner line) {
        return NUMBERS.matcher(line.rest()).matches();
    }

    /** Announces blocks that take so many lines together. With no block, the lines are passed over. */
    void add(long lines, List<Run> runs) {
        sections.add(new Section(lines, runs));
    }

    /** Announces a block of a file that has no line counts, and so takes the lines that its format implies. */
    void add(Run run) {
        add(run.format().hasColumns() ? run.format().linesFor(run.count()) : run.count(), List.of(run));
    }

    /** Passes over what is left of the current block, and opens the next that was announced. */
    FortranBlock next() throws IOException {
        advance();
        return Objects.requireNonNull(block);
    }

    /** Checks that the numbers read so far were those of their blocks. A fault in another block alone is let pass. */
    void finish() throws IOException {
        Section current = sections.get(section);
        if (taken > current.lines() || (opened == current.runs().size() && block != null && block.isRead())) {
            compareLines();
        }
        BadContentException inWantedPart = suspectedFault;
        BadContentException likelyCause = suspectedFault != null ? suspectedFault : shortLine;
        long end = takenInAll + linesLeft();
        try {
            do {
                advance();
            } while (block != null);
        } catch (BadContentException e) {
            if (inWantedPart != null || !reaches(end)) {
                throw Objects.requireNonNullElse(likelyCause, e);
            }
        }
        if (inWantedPart != null && in.nextFilledLine() && holdsNumbers(in)) {
            throw inWantedPart;
        }
    }

    void countLine() {
        taken++;
        takenInAll++;
    }

    /** The lines that the header counts from the one now being read to the end of the file. */
    long linesLeft() {
        return sections.stream().skip(section).mapToLong(Section::lines).sum() - taken;
    }

    /** Whether the line counts have held so far, and the current one is just what Fortran would take. */
    boolean followsFortran() {
        Section current = sections.get(section);
        long lines = 0;
        for (Run run : current.runs()) {
            if (!run.format().hasColumns()) {
                return false;
            }
            lines += run.format().linesFor(run.count());
        }
        return !strayed && lines == current.lines();
    }

    /** Notes that the current line has fewer numbers than its format, and whether the columns made up the rest. */
    void noteShortLine(boolean madeUp) {
        if (shortLine == null) {
            Run run = sections.get(section).runs().get(opened - 1);
            shortLine = in.error("this line has fewer " + run.what() + " than "
                    + FileErrors.quote(run.format().text()) + " reads, and the file does not add up to its header; "
                    + (run.mayBeZero() ? "write out any zeros, and " : "") + "check the header's counts");
        }
        if (madeUp && suspectedFault == null) {
            suspectedFault = shortLine;
        }
    }

    private void advance() throws IOException {
        if (block != null) {
            block.skip();
            block = null;
        }
        for (; section < sections.size(); section++) {
            Section current = sections.get(section);
            if (opened < current.runs().size()) {
                block = new FortranBlock(in, this, current.runs().get(opened++));
                return;
            }
            if (current.runs().isEmpty()) {
                passOver(current.lines());
            }
            compareLines();
            shortLine = null;
            opened = 0;
            taken = 0;
        }
    }

    private void passOver(long lines) throws IOException {
        for (; taken < lines; countLine()) {
            if (!in.nextFilledLine()) {
                throw in.cutShort(lines, "more lines", taken);
            }
        }
    }

    private void compareLines() {
        Section current = sections.get(section);
        strayed |= taken != current.lines();
        if (suspectedFault == null && strayed) {
            suspectedFault = shortLine != null
                    ? shortLine
                    : in.error("the " + current.runs().get(opened - 1).what() + " up to here take " + taken
                            + " lines, but the header gives them " + current.lines()
                            + ", and the rest of the file does not add up; check the header's counts");
        }
    }

    /** Whether the file has so many lines in all, counting the one on which a block has just failed. */
    private boolean reaches(long end) throws IOException {
        long lines = takenInAll + (in.hasEnded() ? 0 : 1);
        while (lines < end && in.nextFilledLine()) {
            lines++;
        }
        return lines >= end;
    }
}
