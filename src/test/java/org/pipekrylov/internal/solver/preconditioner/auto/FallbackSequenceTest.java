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
import org.pipekrylov.internal.solver.spmv.RowBlock;
import org.pipekrylov.value.Preconditioner;

class FallbackSequenceTest {
    private final SetupContext context = context(10_000);
    private boolean strongerFits;
    /** An iteration of the weak one costs 2, so changing costs as much as 105 of them, which is 1.7 times 62. */
    private final Plan plan = new Plan(
            "Why.",
            List.of(
                    new Candidate(Preconditioner.JACOBI, "weak", new Cost(0, 1, 100), now -> RankPreconditioner.NONE),
                    new Candidate(Preconditioner.ILUT, "strong", new Cost(200, 1, 10), now -> {
                        if (!strongerFits) {
                            throw new UnsuitableException("No room; try less");
                        }
                        return RankPreconditioner.NONE;
                    })),
            List.of());

    private final FallbackSequence sequence = new FallbackSequence(context, now -> plan);

    @Test
    void ifNoLaterOneCanBeBuiltItStaysAndGetsAllThePatience() {
        assertThat(leftAt(sequence, 0)).isEqualTo(62);
        assertThat(sequence.choice().reason()).isEqualTo("It is weak. Why.");
        assertThat(sequence.fallBack("stalled")).isTrue();
        assertThat(sequence.choice().used()).isEqualTo(Preconditioner.JACOBI);
        assertThat(sequence.choice().reason()).isEqualTo("It is weak. Why. With weak the solve stalled. No room.");
        assertThat(leftAt(sequence, 0)).isZero();
        assertThat(sequence.fallBack("stalled")).isFalse();
    }

    @Test
    void itStaysWithOneThatWillFinishForLessThanAChangeCosts() {
        assertThat(leftAt(sequence, 8.0 / 200)).isZero();
        assertThat(leftAt(sequence, 8.0 / 400)).isBetween(100, 106);
    }

    @Test
    void aFastStartDoesNotHideAPlateauNearTheTarget() {
        int iteration = 1;
        while (!sequence.wantsChange(Math.pow(10, Math.max(1, 9 - iteration)), iteration, 10_000 - iteration)) {
            iteration++;
        }
        assertThat(iteration).isLessThanOrEqualTo(101);
    }

    @Test
    void whenNothingStrongerHelpsItGoesBackToTheBestAndAdvises() {
        strongerFits = true;
        leftAt(sequence, 0.01);
        sequence.fallBack("stalled");
        assertThat(sequence.choice().advice()).isEmpty();
        assertThat(leftAt(sequence, 0.001)).isPositive();
        assertThat(sequence.fallBack("stalled")).isTrue();
        assertThat(sequence.choice().used()).isEqualTo(Preconditioner.JACOBI);
        assertThat(sequence.choice().reason()).endsWith("It went back to weak, which had gained fastest.");
        assertThat(sequence.choice().advice()).contains("p-cr");
    }

    @Test
    void theIterationLimitRulesOutOneThatNeedsMore() {
        strongerFits = true;
        assertThat(new FallbackSequence(context(100), now -> plan).choice().used())
                .isEqualTo(Preconditioner.ILUT);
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
        assertFallsBack((FallbackSequence) sequence.kept(context));
        // A set-up that is shared among several solves makes the stronger one the first choice.
        assertThat(((FallbackSequence) sequence.updated(context, now -> RankPreconditioner.NONE))
                        .choice()
                        .used())
                .isEqualTo(Preconditioner.ILUT);
    }

    private void exhaust() {
        sequence.fallBack("stalled");
        strongerFits = true;
    }

    private static void assertFallsBack(FallbackSequence again) {
        assertThat(leftAt(again, 0)).isEqualTo(62);
        assertThat(again.fallBack("stalled")).isTrue();
        assertThat(again.choice().used()).isEqualTo(Preconditioner.ILUT);
    }

    /**
     * Plays a solve that gains so many of eight digits in an iteration. Returns where it is left, or 0 if it is not.
     */
    private static int leftAt(FallbackSequence played, double rate) {
        played.solveBegins();
        for (int iteration = 1; iteration <= 5000 && rate * iteration < 8; iteration++) {
            if (played.wantsChange(Math.pow(10, 8 - rate * iteration), iteration, 10_000 - iteration)) {
                return iteration;
            }
        }
        return 0;
    }

    private static SetupContext context(int iterationLimit) {
        Rank rank = new SingleRank();
        RowBlock block =
                new RowBlock(rank, InputMatrix.whole(Systems.dense(1)), new VectorLayout(1, 0), Kernels.SCALAR);
        return new SetupContext(
                rank, block, null, false, OptionValues.DEFAULTS, new SetupContext.Goal(1e-8, iterationLimit, 0));
    }
}
