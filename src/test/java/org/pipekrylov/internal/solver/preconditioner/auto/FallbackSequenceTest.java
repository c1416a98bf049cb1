package org.pipekrylov.internal.solver.preconditioner.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.SingleRank;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.auto.FallbackSequence.Candidate;
import org.pipekrylov.internal.solver.spmv.RowBlock;
import org.pipekrylov.value.Preconditioner;

class FallbackSequenceTest {
    private final SetupContext context = context();
    private boolean strongerFits;

    private final FallbackSequence sequence = new FallbackSequence(
            context,
            "Why.",
            List.of(
                    new Candidate(Preconditioner.JACOBI, "weak", 7, now -> RankPreconditioner.NONE),
                    new Candidate(Preconditioner.ILUT, "strong", 9, now -> {
                        if (!strongerFits) {
                            throw new UnsuitableException("No room; try less");
                        }
                        return RankPreconditioner.NONE;
                    })));

    @Test
    void ifNoLaterOneCanBeBuiltItStaysAndGetsAllThePatience() {
        assertThat(sequence.stallLimit()).isEqualTo(7);
        assertThat(sequence.choice().reason()).isEqualTo("It is weak. Why.");
        assertThat(sequence.fallBack("stalled")).isTrue();
        assertThat(sequence.choice())
                .isEqualTo(new AutoChoice(
                        Preconditioner.JACOBI, "It is weak. Why. With weak the solve stalled. No room."));
        assertThat(sequence.stallLimit()).isEqualTo(Integer.MAX_VALUE);
        assertThat(sequence.fallBack("stalled")).isFalse();
    }

    @Test
    void aRewindTriesTheLaterOnesAgain() {
        exhaust();
        sequence.rewind();
        assertFallsBack(sequence);
    }

    @Test
    void anUpdateTriesTheLaterOnesAgain() {
        exhaust();
        assertFallsBack((FallbackSequence) sequence.updated(context, now -> RankPreconditioner.NONE));
        assertFallsBack((FallbackSequence) sequence.kept(context));
    }

    private void exhaust() {
        sequence.fallBack("stalled");
        strongerFits = true;
    }

    private static void assertFallsBack(FallbackSequence again) {
        assertThat(again.stallLimit()).isEqualTo(7);
        assertThat(again.fallBack("stalled")).isTrue();
        assertThat(again.choice().used()).isEqualTo(Preconditioner.ILUT);
    }

    private static SetupContext context() {
        Rank rank = new SingleRank();
        RowBlock block =
                new RowBlock(rank, InputMatrix.whole(Systems.dense(1)), new VectorLayout(1, 0), Kernels.SCALAR);
        return new SetupContext(rank, block, null, false, OptionValues.DEFAULTS);
    }
}
