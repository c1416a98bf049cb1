package org.pipekrylov.internal.solver.engine;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets other packages here see what is inside a public object, without a public method that would bind us. */
public final class Hatch<T> {
    private volatile @Nullable Function<Object, T> opener;

    /** For the public class to call as it is initialised. */
    public void fit(Function<Object, T> opening) {
        opener = opening;
    }

    public T open(Object outside) {
        Objects.requireNonNull(outside);
        return Objects.requireNonNull(opener).apply(outside);
    }
}
