package org.pipekrylov.internal.solver.settings;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.Algorithm.Trait;
import org.pipekrylov.internal.solver.method.Tuning;
import org.pipekrylov.internal.solver.workspace.Declarations;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.value.Method;

/** A method with its parameters, and what it therefore asks of the fabric. That is read off its declarations. */
public final class MethodSettings {
    private final Algorithm algorithm;
    private final Tuning tuning;
    private final Map<Boolean, Declarations> declarations = new ConcurrentHashMap<>();

    public MethodSettings(Algorithm algorithm, Tuning tuning) {
        this.algorithm = algorithm;
        this.tuning = tuning;
    }

    public Declarations declarations(boolean preconditioned) {
        return declarations.computeIfAbsent(preconditioned, each -> RankWorkspace.declarationsOf(this::create, each));
    }

    /** {@return the most values in one of an iteration's reductions} */
    public int width() {
        return Math.max(declarations(false).width(), declarations(true).width());
    }

    /** {@return the most values in any reduction of a solve} */
    public int capacity() {
        return Math.max(width(), CheckedSolve.OWN_SUMS);
    }

    /** {@return the most reductions in flight} */
    public int depth() {
        return Math.max(declarations(false).depth(), declarations(true).depth());
    }

    /** {@return after how many iterations the cost of an iteration repeats} */
    public int period() {
        return has(Trait.RESTARTS) ? tuning.restart() : block();
    }

    /** {@return how many iterations are timed together, since one alone has no time of its own} */
    public int block() {
        return has(Trait.BLOCKS) ? tuning.steps() : depth();
    }

    /** {@return the method that has the same iterates in exact arithmetic, which may be this one} */
    public Algorithm family() {
        boolean ownIterates = has(Trait.USER_DEFINED)
                || algorithm.equals(Algorithm.of(Method.P_BICGSAFE))
                || algorithm.equals(Algorithm.of(Method.P_CR));
        return ownIterates
                ? algorithm
                : Algorithm.of(has(Trait.SYMMETRIC) ? Method.CG : has(Trait.RESTARTS) ? Method.GMRES : Method.BICGSTAB);
    }

    public boolean has(Trait trait) {
        return algorithm.has(trait);
    }

    public KrylovMethod create(RankWorkspace space) {
        return algorithm.create(space, tuning);
    }
}
