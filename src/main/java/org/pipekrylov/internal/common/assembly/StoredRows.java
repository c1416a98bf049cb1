package org.pipekrylov.internal.common.assembly;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of a {@code SparseMatrix}, which it hides from users. Nothing may change them. Set-up's loops run as C1
 * has compiled them, which is faster on arrays than through the matrix's methods.
 */
public final class StoredRows {
    private static @Nullable Function<Object, StoredRows> reader;
    private static @Nullable Function<Assembly, Object> maker;

    public final int[] start;
    public final int[] column;
    public final double[] value;

    public StoredRows(int[] start, int[] column, double[] value) {
        this.start = start;
        this.column = column;
        this.value = value;
    }

    /** The matrix's class calls this as it is loaded, and so before there is any matrix. */
    public static void grant(Function<Object, StoredRows> ofMatrix, Function<Assembly, Object> toMatrix) {
        reader = ofMatrix;
        maker = toMatrix;
    }

    /** {@return a matrix on the very arrays of some finished rows} Some other matrix must have been made before. */
    public static Object matrix(Assembly finished) {
        return Objects.requireNonNull(maker).apply(finished);
    }

    public static StoredRows of(Object matrix) {
        return Objects.requireNonNull(reader).apply(matrix);
    }
}
