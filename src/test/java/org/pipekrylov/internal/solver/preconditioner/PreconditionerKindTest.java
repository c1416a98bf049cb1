package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Meshes;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** A kind that no list names works from what it states alone. */
class PreconditionerKindTest {
    private static final SparseMatrix A = Generators.poisson2d(6);
    private static final Option<Double> WEIGHT =
            Option.of("weight", "X", Double.class, 1.0, "").requiring(x -> x > 0, "the weight must be positive");

    /** The weight and the first diagonal entry of each build. */
    private final List<List<Double>> builds = new ArrayList<>();

    private final PreconditionerKind kind = new PreconditionerKind(
            context -> {
                builds.add(List.of(
                        context.options().get(WEIGHT),
                        context.matrix().diagonal()[0] / context.matrix().diagonal()[1]));
                return new Jacobi(context);
            },
            List.of(WEIGHT),
            PreconditionerKind.Memory.ofVectors(1),
            PreconditionerKind.Work.VECTOR_PASSES);

    private final PreconditionerSettings unlisted =
            new PreconditionerSettings(Preconditioner.JACOBI, kind, OptionValues.DEFAULTS, null);

    @Test
    void itGetsItsOptionAndIsBuiltAnewByAnUpdate() {
        SparseMatrix changed = Meshes.changed(A, (row, column, value) -> row + column == 0 ? 2 * value : value);
        try (Engine engine = new Engine(
                A, Systems.scalar(Method.BICGSTAB, Preconditioner.NONE, 1).with(unlisted.with(WEIGHT, 3.0)))) {
            engine.update(changed, Engine.Update.KEEP_PRECONDITIONER);
            engine.update(changed, Engine.Update.REBUILD_PRECONDITIONER);
        }
        assertThat(builds).containsExactly(List.of(3.0, 1.0), List.of(3.0, 2.0));
    }

    @Test
    void aBadValueAndAMethodThatNeedsSymmetryAreRefused() {
        assertThatThrownBy(() -> unlisted.with(WEIGHT, -1.0)).hasMessage("the weight must be positive, not -1.0");
        assertThatThrownBy(Systems.scalar(Method.CG, Preconditioner.NONE, 1).with(unlisted)::checked)
                .hasMessageStartingWith("cg needs a symmetric preconditioner");
    }
}
