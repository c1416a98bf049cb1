package org.pipekrylov.internal.solver.notation.run;

/** One action of a text's method. It keeps no state, so that all ranks share it. */
interface Step {
    void run(RankState state);

    static void runAll(Step[] steps, RankState state) {
        for (Step step : steps) {
            step.run(state);
        }
    }
}
