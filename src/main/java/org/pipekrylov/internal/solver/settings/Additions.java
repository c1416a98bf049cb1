package org.pipekrylov.internal.solver.settings;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;

/**
 * What a user adds to the matrix.
 *
 * @param operator makes the system's own product, beside which the matrix serves only to precondition
 * @param preconditioner makes one of the user's own
 * @param constantNullSpace whether the user says that the operator takes constants to zero
 */
public record Additions(
        @Nullable Function<Block, ? extends LocalOperator> operator,
        @Nullable Function<Block, ? extends LocalOperator> preconditioner,
        boolean constantNullSpace) {
    public static final Additions NONE = new Additions(null, null, false);

    public boolean ownCode() {
        return operator != null || preconditioner != null;
    }
}
