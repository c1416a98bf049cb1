package org.pipekrylov.internal.files.text;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a caller says of all the files that it reads.
 *
 * @param real whether a PETSc file's values are known to be real, whatever they look like
 * @param notices takes a sentence on anything in a file that is passed over
 * @param split that of every text, or null to go by its length and the CPUs
 */
public record ReadOptions(boolean real, Consumer<String> notices, @Nullable Split split) {
    public static final ReadOptions DEFAULT = new ReadOptions(false, notice -> {});
    public static final ReadOptions REAL = new ReadOptions(true, notice -> {});

    public ReadOptions(boolean real, Consumer<String> notices) {
        this(real, notices, null);
    }
}
