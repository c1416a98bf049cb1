package org.pipekrylov.internal.files.text;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What is wanted of one file.
 *
 * @param lengths those that its vectors may have, or null if that is not known
 * @param sink where all entries go, or null if they are to be kept
 */
public record ReadRequest(
        ReadTarget target, ReadOptions options, @Nullable IntPredicate lengths, @Nullable EntrySink sink) {
    public ReadRequest(ReadTarget target, ReadOptions options) {
        this(target, options, null, null);
    }

    public ReadRequest of(ReadTarget other) {
        return new ReadRequest(other, options, lengths, sink);
    }

    public ReadRequest into(@Nullable EntrySink other) {
        return new ReadRequest(target, options, lengths, other);
    }

    /** {@return whether a vector is known to be right if it has some length} */
    public boolean fits(int length) {
        return lengths != null && lengths.test(length);
    }

    public void notice(String sentence) {
        options.notices().accept(FileErrors.oneLine(sentence));
    }
}
