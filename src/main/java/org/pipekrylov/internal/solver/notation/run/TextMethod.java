package org.pipekrylov.internal.solver.notation.run;

import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.notation.Operator;
import org.pipekrylov.internal.solver.notation.Program;

/** The method that a text states. It asks of its workspace and its monitor only what a user's Java method could. */
public final class TextMethod extends KrylovMethod {
    private final Plan plan;
    private final RankState state;

    private TextMethod(Workspace space, Plan plan) {
        super(space);
        this.plan = plan;
        this.state = new RankState(space, plan);
        if (plan.program.symmetric()) {
            space.requireSymmetric();
        }
        if (plan.program.applies(Operator::transposed)) {
            space.requireTranspose();
        }
    }

    /** {@return what makes a text's method for each rank} */
    public static Function<Workspace, KrylovMethod> factory(Program program) {
        Map<Boolean, Plan> plans = new ConcurrentSkipListMap<>();
        return space -> new TextMethod(
                space, plans.computeIfAbsent(space.preconditioned(), hatted -> new Plan(program, hatted)));
    }

    /** {@return how many vectors a text's method stores with a preconditioner} */
    public static int storedVectors(Program program) {
        return new Plan(program, true).vectors.size();
    }

    @Override
    public void iterate(Monitor monitor) {
        state.restart(monitor);
        Step.runAll(plan.start, state);
        monitor.started();
        state.askAboutReplacement();
        while (true) {
            Step.runAll(plan.beforeCheck, state);
            if (!monitor.proceed(state.registers[plan.norm]) || state.registers[ScalarCode.BREAKDOWN] != 0) {
                state.endAll();
                return;
            }
            state.askAboutReplacement();
            Step.runAll(plan.afterCheck, state);
            state.registers[ScalarCode.ITERATION]++;
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(state.vectors[plan.solution], out);
    }
}
