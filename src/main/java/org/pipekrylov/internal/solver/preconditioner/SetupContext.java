package org.pipekrylov.internal.solver.preconditioner;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.RowBlock;

/**
 * What a rank builds a preconditioner from.
 *
 * @param transposed the product with the transpose, if solves with the preconditioner's are needed too
 * @param symmetric whether the method needs a preconditioner that is symmetric and definite
 */
public record SetupContext(
        Rank rank, RowBlock block, @Nullable Product transposed, boolean symmetric, OptionValues options) {

    public SetupContext with(OptionValues other) {
        return new SetupContext(rank, block, transposed, symmetric, other);
    }

    /** {@return the same for a method that needs, or does not need, a symmetric preconditioner} */
    public SetupContext withSymmetric(boolean other) {
        return new SetupContext(rank, block, transposed, other, options);
    }

    public InputMatrix matrix() {
        return block.matrix();
    }

    public VectorLayout layout() {
        return block.layout();
    }

    public boolean transposable() {
        return transposed != null;
    }

    /** Takes a step that needs no message. If any rank refuses it, all throw the first one's refusal. */
    public <T> T agreed(Supplier<T> step) {
        T result = null;
        String refusal = "";
        try {
            result = step.get();
        } catch (IllegalArgumentException refused) {
            refusal = BadInputException.marked(refused);
        }
        if (rank.any(!refusal.isEmpty())) {
            throw new UnsuitableException(rank.gather(Message.ofText(refusal), all -> all.stream()
                    .map(Message::text)
                    .filter(text -> !text.isEmpty())
                    .findFirst()
                    .orElseThrow()));
        }
        return Objects.requireNonNull(result);
    }
}
