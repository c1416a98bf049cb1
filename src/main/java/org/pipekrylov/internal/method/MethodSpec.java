package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.MethodSpec.Hiding.NOTHING;
import static org.pipekrylov.internal.method.MethodSpec.Hiding.PRECONDITIONER_AND_PRODUCT;
import static org.pipekrylov.internal.method.MethodSpec.Hiding.PRODUCT;
import static org.pipekrylov.internal.method.MethodSpec.Trait.BLOCKS;
import static org.pipekrylov.internal.method.MethodSpec.Trait.DEEP;
import static org.pipekrylov.internal.method.MethodSpec.Trait.DEFINITE;
import static org.pipekrylov.internal.method.MethodSpec.Trait.REPLACES;
import static org.pipekrylov.internal.method.MethodSpec.Trait.RESTARTS;
import static org.pipekrylov.internal.method.MethodSpec.Trait.SYMMETRIC;
import static org.pipekrylov.internal.method.MethodSpec.Trait.TRANSPOSE;

import java.util.Set;
import java.util.function.Function;
import org.pipekrylov.value.Method;

/** The list of methods: how to make each, and what it asks of the fabric and the matrix. */
public final class MethodSpec {
    /** What a method computes while a reduction is in flight. */
    public enum Hiding {
        NOTHING,
        PRODUCT,
        PRECONDITIONER_AND_PRODUCT
    }

    /** What sets a method apart. */
    public enum Trait {
        /** It needs a symmetric matrix. */
        SYMMETRIC,
        /** It needs a positive definite matrix. */
        DEFINITE,
        /** It multiplies by the transpose, once for each start. */
        TRANSPOSE,
        /** It has residual replacement. */
        REPLACES,
        /** It works in cycles of {@link Tuning#restart} iterations. */
        RESTARTS,
        /** It takes {@link Tuning#steps} iterations at once. */
        BLOCKS,
        /** It keeps {@link Tuning#depth} reductions in flight. */
        DEEP
    }

    /** A line of the list. Its width is the most values in one of an iteration's reductions. */
    private record Line(
            String title, Function<Workspace, KrylovMethod> factory, int width, Hiding hiding, Set<Trait> traits) {
        Line(String title, Function<Workspace, KrylovMethod> factory, int width, Hiding hiding, Trait... traits) {
            this(title, factory, width, hiding, Set.of(traits));
        }
    }

    private final Line line;
    private final Tuning tuning;

    private MethodSpec(Line line, Tuning tuning) {
        this.line = line;
        this.tuning = tuning;
    }

    public static MethodSpec of(Method method, Tuning tuning) {
        Hiding both = PRECONDITIONER_AND_PRODUCT;
        int m = tuning.restart();
        int gram = SStepBiCgStab.reductionWidth(tuning.steps());
        Line line =
                switch (method) {
                    case P_BICGSTAB -> new Line("p-BiCGStab", PipelinedBiCgStab::new, 5, both, REPLACES);
                    case BICGSTAB -> new Line("BiCGStab", BiCgStab::new, 3, NOTHING);
                    case CA_BICGSTAB -> new Line("CA-BiCGStab", CaBiCgStab::new, 5, NOTHING);
                    case IBICGSTAB -> new Line("IBiCGStab", ImprovedBiCgStab::new, 9, NOTHING, TRANSPOSE);
                    case P_IBICGSTAB -> new Line("p-IBiCGStab", PipelinedImprovedBiCgStab::new, 14, both, REPLACES);
                    case S_STEP_BICGSTAB -> new Line("s-step BiCGStab", SStepBiCgStab::new, gram, NOTHING, BLOCKS);
                    case CG -> new Line("CG", Cg::new, 2, NOTHING, SYMMETRIC, DEFINITE);
                    case CG_CG -> new Line("CG-CG", ChronopoulosGearCg::new, 3, NOTHING, SYMMETRIC, DEFINITE);
                    case P_CG -> new Line("p-CG", PipelinedCg::new, 3, both, SYMMETRIC, DEFINITE, REPLACES);
                    case P_CR -> new Line("p-CR", PipelinedCr::new, 3, PRODUCT, SYMMETRIC, REPLACES);
                    case GMRES -> new Line("GMRES", Gmres::new, m, NOTHING, RESTARTS);
                    case P1_GMRES -> new Line("p1-GMRES", PipelinedGmres::new, m + 2, both, RESTARTS);
                    case PL_GMRES ->
                        new Line("p(l)-GMRES", DeepPipelinedGmres::new, m + tuning.depth() + 1, both, RESTARTS, DEEP);
                };
        return new MethodSpec(line, tuning);
    }

    /** {@return the name in the literature} */
    public String title() {
        return line.title;
    }

    /** {@return the most values in one of an iteration's reductions} */
    public int width() {
        return line.width;
    }

    /** {@return the most values in any reduction of a solve} */
    public int capacity() {
        return Math.max(line.width, Norm.SUMS);
    }

    /** {@return the most reductions in flight} */
    public int depth() {
        return has(DEEP) ? tuning.depth() : 1;
    }

    /** {@return after how many iterations the cost of an iteration repeats} */
    public int period() {
        return has(RESTARTS) ? tuning.restart() : block();
    }

    /** {@return how many iterations are timed together, since one alone has no time of its own} */
    public int block() {
        return has(BLOCKS) ? tuning.steps() : depth();
    }

    /** {@return the classical method that takes about as many iterations} */
    public Method family() {
        return has(SYMMETRIC) ? Method.CG : has(RESTARTS) ? Method.GMRES : Method.BICGSTAB;
    }

    public Hiding hiding() {
        return line.hiding;
    }

    public boolean has(Trait trait) {
        return line.traits.contains(trait);
    }

    KrylovMethod create(Workspace space) {
        return line.factory.apply(space);
    }
}
