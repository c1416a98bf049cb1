package org.pipekrylov.internal.files.table;

import java.util.regex.Pattern;
import org.agrona.collections.LongHashSet;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;

/** Watches one of a table's first columns, to tell whether it holds values or only numbers the rows. */
final class IndexColumn {
    /** The headings of an index. pandas gives its own none, and calls it "Unnamed: 0" once it has read it back. */
    private static final Pattern INDEX_NAME = Pattern.compile(
            "(?i)#?(?:|unnamed: \\d+|(?:index|idx|node|row|dof|point|id|no|nr)(?:[ _]?(?:id|no|nr|number))?\\.?)");

    /** Values seldom go on so long with no repeat. */
    private static final int COMPARED_ROWS = 1000;

    private final LongHashSet seen = new LongHashSet();
    private long rows;
    private double last;
    private boolean ascends = true;
    private boolean repeats;
    private boolean whole = true;
    private boolean counts = true;
    private boolean onlyDigits = true;

    static boolean isIndexName(String heading) {
        return INDEX_NAME.matcher(heading).matches();
    }

    void add(String cell, double value) {
        ascends &= rows == 0 || value > last;
        repeats |= rows < COMPARED_ROWS && !seen.add((long) value);
        whole &= value == Math.rint(value);
        counts &= rows == 0 ? value == 0 || value == 1 : value == last + 1;
        onlyDigits = onlyDigits && Cells.digits(cell) >= 0;
        last = value;
        rows++;
    }

    /** {@return whether it goes 0, 1, 2, ... or 1, 2, 3, ...} */
    boolean counts() {
        return counts;
    }

    /** {@return whether it does so without a decimal point} */
    boolean countsInDigits() {
        return counts && onlyDigits;
    }

    boolean isWhole() {
        return whole;
    }

    /** {@return whether it could name the rows, in any order} */
    boolean mayName() {
        return onlyDigits && !repeats;
    }

    /** {@return whether it could name them in order} */
    boolean ascendsInDigits() {
        return onlyDigits && ascends;
    }

    /** {@return whether its heading calls it an index} One that is out of order would put values in the wrong rows. */
    boolean isIndexUnder(String heading, String file) throws BadContentException {
        boolean index = isIndexName(heading) && (whole || heading.isEmpty());
        if (index && !ascends) {
            throw new BadContentException(
                    file,
                    "the column " + (heading.isEmpty() ? "without a name" : FileErrors.quote(heading))
                            + " looks like an index, but does not ascend;"
                            + " put the rows in the matrix's order and delete it,"
                            + " or name it otherwise if it holds values");
        }
        return index;
    }
}
