package org.pipekrylov.internal.method;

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
        /** It needs a symmetric positive definite matrix. */
        DEFINITE,
        /** It multiplies by the transpose, once for each start. */
        TRANSPOSE,
        /** It has residual replacement. */
        REPLACES
    }

    private final String title;
    private final Function<Workspace, KrylovMethod> factory;
    private final int width;
    private final int depth;
    private final Hiding hiding;
    private final Set<Trait> traits;

    private MethodSpec(
            String title,
            Function<Workspace, KrylovMethod> factory,
            int width,
            int depth,
            Hiding hiding,
            Trait... traits) {
        this.title = title;
        this.factory = factory;
        this.width = width;
        this.depth = depth;
        this.hiding = hiding;
        this.traits = Set.of(traits);
    }

    public static MethodSpec of(Method method, Tuning tuning) {
        Hiding both = Hiding.PRECONDITIONER_AND_PRODUCT;
        return switch (method) {
            case BICGSTAB -> blocking("BiCGStab", BiCgStab::new, 3);
            case CA_BICGSTAB -> blocking("CA-BiCGStab", CaBiCgStab::new, 5);
            case P_BICGSTAB -> new MethodSpec("p-BiCGStab", PipelinedBiCgStab::new, 5, 1, both, Trait.REPLACES);
        };
    }

    /** {@return the name in the literature} */
    public String title() {
        return title;
    }

    /** {@return the most values in one of an iteration's reductions} */
    public int width() {
        return width;
    }

    /** {@return the most values in any reduction of a solve} */
    public int capacity() {
        return Math.max(width, Norm.SUMS);
    }

    /** {@return the most reductions in flight} */
    public int depth() {
        return depth;
    }

    /** {@return after how many iterations the cost of an iteration repeats} */
    public int period() {
        return 1;
    }

    /** {@return how many iterations it takes in one step that cannot be timed more finely} */
    public int block() {
        return 1;
    }

    public Hiding hiding() {
        return hiding;
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    KrylovMethod create(Workspace space) {
        return factory.apply(space);
    }

    private static MethodSpec blocking(
            String title, Function<Workspace, KrylovMethod> factory, int width, Trait... traits) {
        return new MethodSpec(title, factory, width, 1, Hiding.NOTHING, traits);
    }
}
