package org.pipekrylov.internal.files.text;

import java.util.function.Consumer;

/**
 * What a caller says of all the files that it reads.
 *
 * @param real whether a PETSc file's values are known to be real, whatever they look like
 * @param notices takes a sentence on anything in a file that is passed over
 */
public record ReadOptions(boolean real, Consumer<String> notices) {
    public static final ReadOptions DEFAULT = new ReadOptions(false, notice -> {});
    public static final ReadOptions REAL = new ReadOptions(true, notice -> {});
}
