package org.pipekrylov.internal.common;

/** Passes on what a user's code threw on another thread. Kotlin and Scala throw checked exceptions anywhere. */
public final class Rethrow {
    private Rethrow() {}

    /** {@return nothing, for it throws} The caller throws the result, so that the compiler knows. */
    public static RuntimeException unchecked(Throwable thrown) {
        return Rethrow.<RuntimeException>undeclared(thrown);
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> RuntimeException undeclared(Throwable thrown) throws T {
        throw (T) thrown;
    }
}
