package org.pipekrylov.internal.fabric;

/** Passes on what a user's code threw on another thread. Kotlin and Scala throw checked exceptions anywhere. */
public final class Thrown {
    private Thrown() {}

    /** {@return nothing, for it throws} The caller throws the result, so that the compiler knows. */
    public static RuntimeException again(Throwable thrown) {
        return Thrown.<RuntimeException>undeclared(thrown);
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> RuntimeException undeclared(Throwable thrown) throws T {
        throw (T) thrown;
    }
}
