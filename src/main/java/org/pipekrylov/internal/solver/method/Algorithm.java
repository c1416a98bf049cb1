package org.pipekrylov.internal.solver.method;

import static org.pipekrylov.internal.solver.method.Algorithm.Trait.DEFINITE;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.FLEXIBLE;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.REPLACES;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.SYMMETRIC;
import static org.pipekrylov.internal.solver.method.Algorithm.Trait.TRANSPOSE;
import static org.pipekrylov.internal.solver.method.MethodOptions.BASIS;
import static org.pipekrylov.internal.solver.method.MethodOptions.DEPTH;
import static org.pipekrylov.internal.solver.method.MethodOptions.RESTART;
import static org.pipekrylov.internal.solver.method.MethodOptions.SEPARATE_NORM;
import static org.pipekrylov.internal.solver.method.MethodOptions.STEPS;
import static org.pipekrylov.internal.solver.method.MethodOptions.THREE_DOT_ALPHA;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.common.Memo;
import org.pipekrylov.internal.solver.method.bicgstab.BiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.CaBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.DeepPipelinedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.ImprovedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.PipelinedBiCgSafe;
import org.pipekrylov.internal.solver.method.bicgstab.PipelinedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.PipelinedImprovedBiCgStab;
import org.pipekrylov.internal.solver.method.bicgstab.SStepBiCgStab;
import org.pipekrylov.internal.solver.method.cg.Cg;
import org.pipekrylov.internal.solver.method.cg.ChronopoulosGearCg;
import org.pipekrylov.internal.solver.method.cg.DeepPipelinedCg;
import org.pipekrylov.internal.solver.method.cg.Minres;
import org.pipekrylov.internal.solver.method.cg.PipelinedCg;
import org.pipekrylov.internal.solver.method.cg.PipelinedCr;
import org.pipekrylov.internal.solver.method.cg.PredictAndRecomputeCg;
import org.pipekrylov.internal.solver.method.gmres.DeepPipelinedGmres;
import org.pipekrylov.internal.solver.method.gmres.FlexibleGmres;
import org.pipekrylov.internal.solver.method.gmres.Gmres;
import org.pipekrylov.internal.solver.method.gmres.PipelinedGmres;
import org.pipekrylov.internal.solver.notation.ExactRun;
import org.pipekrylov.internal.solver.notation.Operator;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.run.TextMethod;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.workspace.Declarations;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.value.Method;

/** A method by name: how to make it, its options, and what it asks of the matrix. The built-in ones are listed here. */
public final class Algorithm {

    /** What sets a method apart. */
    public enum Trait {
        /** It needs a symmetric matrix. */
        SYMMETRIC,
        /** It needs a positive definite matrix. */
        DEFINITE,
        /** It multiplies by the transpose. */
        TRANSPOSE,
        /** It has residual replacement. */
        REPLACES,
        /** Its residual stays that of its iterate even if the preconditioner varies. */
        FLEXIBLE,
        /** It stands for a choice among the others. */
        AUTOMATIC,
        /** It is a user's, and so may have any iterates. */
        USER_DEFINED,
        /** It is a user's text that is known not to replace. */
        NEVER_REPLACES,
        /** It is a user's text that never applies the preconditioner. */
        UNPRECONDITIONED,
        /** It is a user's text whose r is not the residual of its x. */
        MISTAKES_RESIDUAL
    }

    private interface Factory {
        KrylovMethod create(RankWorkspace space, OptionValues options);
    }

    private record Line(String title, Factory factory, List<Option<?>> options, Set<Trait> traits) {
        Line(String title, Factory factory, List<Option<?>> options, Trait... traits) {
            this(title, factory, options, Set.of(traits));
        }

        Line(String title, Function<RankWorkspace, KrylovMethod> factory, Trait... traits) {
            this(title, (space, options) -> factory.apply(space), List.of(), traits);
        }
    }

    private static final Memo<Method, Algorithm> BUILT_IN = new Memo<>();

    private final String name;
    private final Line line;
    private final int checksum;
    private final Memo<List<Object>, Declarations> declarations = new Memo<>();

    private Algorithm(String name, Line line) {
        this(name, line, 0);
    }

    private Algorithm(String name, Line line, int checksum) {
        this.checksum = checksum;
        this.name = name;
        this.line = line;
    }

    public static Algorithm of(Method method) {
        return BUILT_IN.get(method, each -> new Algorithm(each.toString(), line(each)));
    }

    /** {@return a method that is not in the list} */
    public static Algorithm of(String name, Function<Workspace, ? extends KrylovMethod> factory, Trait trait) {
        return new Algorithm(name, new Line(name, factory::apply, trait));
    }

    /** {@return a user's method from its text} */
    public static Algorithm of(String name, Program text) {
        Function<Workspace, KrylovMethod> factory = TextMethod.factory(text);
        Set<Trait> traits = EnumSet.of(Trait.USER_DEFINED, text.replaces() ? REPLACES : Trait.NEVER_REPLACES);
        if (!text.applies(Operator::preconditions)) {
            traits.add(Trait.UNPRECONDITIONED);
        }
        if (ExactRun.mistakesResidual(text)) {
            traits.add(Trait.MISTAKES_RESIDUAL);
        }
        return new Algorithm(
                name,
                new Line(name, (space, options) -> factory.apply(space), List.of(), traits),
                (text.statements() + " " + text.parameters()).hashCode());
    }

    private static Line line(Method method) {
        return switch (method) {
            case P_BICGSTAB ->
                new Line(
                        "p-BiCGStab",
                        (space, o) -> new PipelinedBiCgStab(space, o.get(THREE_DOT_ALPHA)),
                        List.of(THREE_DOT_ALPHA),
                        REPLACES);
            case BICGSTAB ->
                new Line(
                        "BiCGStab",
                        (space, o) -> new BiCgStab(space, o.get(SEPARATE_NORM)),
                        List.of(SEPARATE_NORM),
                        FLEXIBLE);
            case CA_BICGSTAB -> new Line("CA-BiCGStab", CaBiCgStab::new, FLEXIBLE);
            case IBICGSTAB -> new Line("IBiCGStab", ImprovedBiCgStab::new, TRANSPOSE);
            case P_IBICGSTAB -> new Line("p-IBiCGStab", PipelinedImprovedBiCgStab::new, REPLACES);
            case S_STEP_BICGSTAB ->
                new Line(
                        "s-step BiCGStab",
                        (space, o) ->
                                new SStepBiCgStab(space, o.get(STEPS), o.get(BASIS) == MethodOptions.Basis.NEWTON),
                        List.of(STEPS, BASIS));
            case CG -> new Line("CG", Cg::new, SYMMETRIC, DEFINITE, FLEXIBLE);
            case CG_CG -> new Line("CG-CG", ChronopoulosGearCg::new, SYMMETRIC, DEFINITE);
            case P_CG -> new Line("p-CG", PipelinedCg::new, SYMMETRIC, DEFINITE, REPLACES);
            case P_CR -> new Line("p-CR", PipelinedCr::new, SYMMETRIC, REPLACES);
            case GMRES -> new Line("GMRES", (space, o) -> new Gmres(space, o.get(RESTART)), List.of(RESTART));
            case P1_GMRES ->
                new Line("p1-GMRES", (space, o) -> new PipelinedGmres(space, o.get(RESTART)), List.of(RESTART));
            case PL_GMRES ->
                new Line(
                        "p(l)-GMRES",
                        (space, o) -> new DeepPipelinedGmres(space, o.get(RESTART), o.get(DEPTH)),
                        List.of(RESTART, DEPTH));
            // Until it has chosen, it stands for the leanest of the methods.
            case AUTO -> new Line("automatic", Cg::new, Trait.AUTOMATIC);
            case MINRES -> new Line("MINRES", Minres::new, SYMMETRIC);
            case FGMRES ->
                new Line("FGMRES", (space, o) -> new FlexibleGmres(space, o.get(RESTART)), List.of(RESTART), FLEXIBLE);
            case P_BICGSAFE -> new Line("p-BiCGSafe", PipelinedBiCgSafe::new, REPLACES);
            case P_PR_CG -> new Line("p-PR-CG", PredictAndRecomputeCg::new, SYMMETRIC, DEFINITE);
            case PL_CG ->
                new Line(
                        "p(l)-CG",
                        (space, o) -> new DeepPipelinedCg(space, o.get(DEPTH)),
                        List.of(DEPTH),
                        SYMMETRIC,
                        DEFINITE);
            case PL_BICGSTAB ->
                new Line(
                        "p(l)-BiCGStab",
                        (space, o) -> DeepPipelinedBiCgStab.create(space, o.get(DEPTH)),
                        List.of(DEPTH),
                        REPLACES);
        };
    }

    /** {@return the name in the literature} */
    public String title() {
        return line.title;
    }

    /** {@return its name, and for a text a checksum} The processes of a job may each have read another file. */
    public String describe() {
        return checksum == 0 ? name : name + " with the checksum " + Integer.toHexString(checksum);
    }

    public boolean has(Trait trait) {
        return line.traits.contains(trait);
    }

    public boolean takes(Option<?> option) {
        return line.options.contains(option);
    }

    public KrylovMethod create(RankWorkspace space, OptionValues options) {
        space.setParameters(options.get(MethodOptions.PARAMETERS));
        return line.factory.create(space, options);
    }

    /** {@return what it declares with some options} A mistake in that is thrown here. */
    public Declarations declarations(OptionValues options, boolean preconditioned) {
        return declarations.get(
                List.of(options, preconditioned),
                key -> RankWorkspace.declarationsOf(space -> create(space, options), preconditioned));
    }

    /** {@return the name on the command line} */
    @Override
    public String toString() {
        return name;
    }
}
