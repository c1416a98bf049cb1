package org.pipekrylov.internal.files.boeing;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.boeing.FortranFormat.Field;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.DecimalParser;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * A run of numbers under one Fortran format, starting on a new line.
 *
 * <p>Fortran cuts a line by columns, so fields may touch, hold a blank, or be left blank for 0. But many programs write
 * these files with other widths than they declare. So a line is cut at its blanks if that gives just the numbers due,
 * and else by columns. A line that stops early is filled with zeros if the header's line counts show that it must be,
 * and otherwise gives what it holds.
 */
final class FortranBlock {
    /** What is left out where a line stops early, or is empty. */
    private enum Missing {
        NOTHING,
        ZEROS_AT_LINE_ENDS,
        ZEROS_IN_EMPTY_LINES_TOO
    }

    private final TextScanner in;
    private final BlockSequence blocks;
    private final BlockSequence.Run run;
    private final FortranFormat format;
    private FortranLine line = new FortranLine("", List.of());
    private @Nullable Missing missing;
    private boolean padded;
    private boolean ragged;
    private boolean hasBlankField;
    private boolean hasSpareNumber;
    private long lines;
    private int next;
    private long found;

    FortranBlock(TextScanner in, BlockSequence blocks, BlockSequence.Run run) {
        this.in = in;
        this.blocks = blocks;
        this.run = run;
        format = run.format();
    }

    double value() throws IOException {
        if (next == line.count()) {
            readLine();
        }
        found++;
        double value = line.number(next);
        if (Double.isInfinite(value)) {
            throw in.error(DecimalParser.complaint(line.word(next), value));
        }
        next++;
        return value;
    }

    long whole() throws IOException {
        double value = value();
        if (value != Math.rint(value)) {
            throw in.error(
                    "the " + run.what() + " must be whole numbers, not " + FileErrors.quote(line.word(next - 1)));
        }
        return (long) value;
    }

    void skip() throws IOException {
        while (!isRead()) {
            value();
        }
    }

    boolean isRead() {
        return found == run.count();
    }

    /** Whether some line held another count of numbers than the format's columns. */
    boolean isRagged() {
        return ragged;
    }

    private void readLine() throws IOException {
        do {
            if (!in.nextLine()) {
                throw cutShort();
            }
        } while (in.isBlankLine() && missing() != Missing.ZEROS_IN_EMPTY_LINES_TOO);
        List<Field> fields = format.fields(lines);
        line = new FortranLine(in.rest(), fields);
        int due = (int) Math.min(Math.max(1, fields.size()), run.count() - found);
        boolean setApart = line.cutAtBlanks();
        if (!setApart || line.count() != due || line.hasLabel()) {
            // The columns may cut one wide number in two.
            boolean looksShort = setApart && line.count() < due && run.mayBeZero();
            boolean fits = line.cutByColumns(due);
            if (fits && (!line.isShort() || missing() != Missing.NOTHING)) {
                acceptColumns(looksShort);
            } else {
                cutAsWritten(due);
            }
        }
        line.applyImpliedScale(in, format.text());
        next = 0;
        lines++;
        blocks.countLine();
    }

    private void acceptColumns(boolean looksShort) throws BadContentException {
        hasBlankField |= line.hasBlankField();
        hasSpareNumber |= line.hasSpareNumber();
        if (hasBlankField && hasSpareNumber) {
            throw in.error("the " + run.what() + " are ambiguous: " + FileErrors.quote(format.text())
                    + " would skip some numbers and read blanks as zeros; correct that format in the header");
        }
        if (line.isShort() && in.lacksLineEnd() && !line.spansItsFields()) {
            throw cutShort();
        }
        padded |= line.isShort();
        if (looksShort || line.hasBlankField()) {
            blocks.noteShortLine(true);
        }
    }

    private void cutAsWritten(int due) throws BadContentException {
        missing = Missing.NOTHING;
        if (!line.cutAsWritten()) {
            throw in.error(DecimalParser.complaint(line.word(line.count() - 1), Double.NaN) + " (reading " + run.what()
                    + " as " + FileErrors.quote(format.text()) + ")");
        }
        if (padded || line.count() == 0 || line.count() > run.count() - found || line.hasTouchingIntegers()) {
            throw in.error("expected " + due + " " + run.what() + " as " + FileErrors.quote(format.text())
                    + " on this line; check that the file is whole, and the counts in its header");
        }
        ragged |= format.hasColumns();
        if (line.count() < due) {
            blocks.noteShortLine(false);
        }
    }

    private Missing missing() throws IOException {
        if (missing == null) {
            missing = run.mayBeZero() && blocks.followsFortran() ? lookAhead() : Missing.NOTHING;
        }
        return missing;
    }

    /** Zeros are missing if the file has just the lines that its header counts, yet the block lacks numbers. */
    private Missing lookAhead() throws IOException {
        long inFile = blocks.linesLeft();
        long inBlock = format.linesFor(run.count()) - lines;
        long all = 0;
        long filled = 0;
        long lastFilled = 0;
        long lastWritten = 0;
        long numbersInAll = 0;
        long numbersInFilled = 0;
        TextScanner ahead = in.preview();
        while (ahead.nextLine()) {
            all++;
            // An editor's empty line at the very end must not pass for a lost line of numbers.
            lastWritten = ahead.rest().isEmpty() ? lastWritten : all;
            if (ahead.isBlankLine()) {
                continue;
            }
            if (filled >= inFile && !BlockSequence.holdsNumbers(ahead)) {
                break;
            }
            numbersInAll += all <= inBlock ? numbersOn(ahead, all - 1) : 0;
            numbersInFilled += filled < inBlock ? numbersOn(ahead, filled) : 0;
            filled++;
            lastFilled = all;
        }
        long wanted = run.count() - found;
        if (filled == inFile) {
            return numbersInFilled == wanted ? Missing.NOTHING : Missing.ZEROS_AT_LINE_ENDS;
        }
        return lastFilled <= inFile && lastWritten >= inFile && numbersInAll != wanted
                ? Missing.ZEROS_IN_EMPTY_LINES_TOO
                : Missing.NOTHING;
    }

    private int numbersOn(TextScanner ahead, long linesOn) {
        FortranLine coming = new FortranLine(ahead.rest(), format.fields(lines + linesOn));
        return coming.cutAsWritten() ? coming.count() : 0;
    }

    private BadContentException cutShort() {
        return in.cutShort(run.count(), run.what(), found);
    }
}
