package org.pipekrylov.internal.solver.method;

import static org.pipekrylov.internal.solver.method.Algorithm.Trait.BLOCKS;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.DEEP;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.DEFINITE;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.FLEXIBLE;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.REPLACES;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.RESTARTS;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.SYMMETRIC;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.TRANSPOSE;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.USER_DEFINED;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.method.bicgstab.BiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.CaBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.ImprovedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.PipelinedBiCgSafe;
import org.pipekrylov.internal.solver.method.bicgstab.PipelinedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.PipelinedImprovedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.SStepBiCgStab;
import org.pipekrylov.internal.solver.method.cg.Cg;
import org.pipekrylov.internal.solver.method.cg.ChronopoulosGearCg;
import org.pipekrylov.internal.solver.method.cg.DeepPipelinedCg;
import org.pipekrylov.internal.solver.method.cg.PipelinedCg;
import org.pipekrylov.internal.solver.method.cg.PipelinedCr;
import org.pipekrylov.internal.solver.method.cg.PredictAndRecomputeCg;
import org.pipekrylov.internal.solver.method.gmres.DeepPipelinedGmres;
import org.pipekrylov.internal.solver.method.gmres.Gmres;
import org.pipekrylov.internal.solver.method.gmres.PipelinedGmres;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.value.Method;

/** A method by name: how to make it, and what it asks of the matrix. The built-in ones are listed here. */
public final class Algorithm {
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
        DEEP,
        /** Its residual stays that of its iterate even if the preconditioner varies. */
        FLEXIBLE,
        /** It is a user's, and so may have any iterates. */
        USER_DEFINED
    }

    interface Factory {
        KrylovMethod create(RankWorkspace space, Tuning tuning);
    }

    private record Line(String title, Factory factory, Set<Trait> traits) {
        Line(String title, Factory factory, Trait... traits) {
            this(title, factory, Set.of(traits));
        }
    }

    private static final Map<Method, Algorithm> BUILT_IN = new ConcurrentHashMap<>();

    private final String name;
    private final String title;
    private final Factory factory;
    private final Set<Trait> traits;
    private final Map<List<Object>, MethodSettings> specs = new ConcurrentHashMap<>();

    private Algorithm(String name, Line line) {
        this.name = name;
        this.title = line.title;
        this.factory = line.factory;
        this.traits = line.traits;
    }

    public static Algorithm of(Method method) {
        return BUILT_IN.computeIfAbsent(method, each -> new Algorithm(each.toString(), line(each)));
    }

    /** {@return a user's method} */
    public static Algorithm of(String name, Function<Workspace, ? extends KrylovMethod> factory) {
        return of(name, factory, USER_DEFINED);
    }

    /** {@return a method that is not in the list} */
    public static Algorithm of(String name, Function<Workspace, ? extends KrylovMethod> factory, Trait trait) {
        return new Algorithm(name, new Line(name, (space, tuning) -> factory.apply(space), trait));
    }

    private static Line line(Method method) {
        return switch (method) {
            case P_BICGSTAB ->
                new Line("p-BiCGStab", (space, t) -> new PipelinedBiCgStab(space, t.threeDotAlpha()), REPLACES);
            case BICGSTAB -> new Line("BiCGStab", (space, t) -> new BiCgStab(space, t.separateNorm()), FLEXIBLE);
            case CA_BICGSTAB -> new Line("CA-BiCGStab", (space, t) -> new CaBiCgStab(space), FLEXIBLE);
            case IBICGSTAB -> new Line("IBiCGStab", (space, t) -> new ImprovedBiCgStab(space), TRANSPOSE);
            case P_IBICGSTAB -> new Line("p-IBiCGStab", (space, t) -> new PipelinedImprovedBiCgStab(space), REPLACES);
            case S_STEP_BICGSTAB ->
                new Line(
                        "s-step BiCGStab",
                        (space, t) -> new SStepBiCgStab(space, t.steps(), t.basis() == Tuning.Basis.NEWTON),
                        BLOCKS);
            case CG -> new Line("CG", (space, t) -> new Cg(space), SYMMETRIC, DEFINITE, FLEXIBLE);
            case CG_CG -> new Line("CG-CG", (space, t) -> new ChronopoulosGearCg(space), SYMMETRIC, DEFINITE);
            case P_CG -> new Line("p-CG", (space, t) -> new PipelinedCg(space), SYMMETRIC, DEFINITE, REPLACES);
            case P_CR -> new Line("p-CR", (space, t) -> new PipelinedCr(space), SYMMETRIC, REPLACES);
            case GMRES -> new Line("GMRES", (space, t) -> new Gmres(space, t.restart()), RESTARTS);
            case P1_GMRES -> new Line("p1-GMRES", (space, t) -> new PipelinedGmres(space, t.restart()), RESTARTS);
            case PL_GMRES ->
                new Line(
                        "p(l)-GMRES",
                        (space, t) -> new DeepPipelinedGmres(space, t.restart(), t.depth()),
                        RESTARTS,
                        DEEP);
            case P_BICGSAFE -> new Line("p-BiCGSafe", (space, t) -> new PipelinedBiCgSafe(space), REPLACES);
            case P_PR_CG -> new Line("p-PR-CG", (space, t) -> new PredictAndRecomputeCg(space), SYMMETRIC, DEFINITE);
            case PL_CG ->
                new Line("p(l)-CG", (space, t) -> new DeepPipelinedCg(space, t.depth()), SYMMETRIC, DEFINITE, DEEP);
        };
    }

    /** {@return this method with its parameters} A mistake in what it declares is thrown here. */
    public MethodSettings with(Tuning tuning) {
        return specs.computeIfAbsent(tuning.key(), key -> new MethodSettings(this, tuning));
    }

    /** {@return the name in the literature} */
    public String title() {
        return title;
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** {@return the name on the command line} */
    @Override
    public String toString() {
        return name;
    }

    public KrylovMethod create(RankWorkspace space, Tuning tuning) {
        return factory.create(space, tuning);
    }
}
