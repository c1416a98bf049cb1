package org.pipekrylov.internal.solver.checked;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Result;
import org.pipekrylov.value.Status;

/** Random systems under random settings. The properties verdict.cases and verdict.seed ask for more, or for others. */
class VerdictPropertyTest {
    private static final int CASES = Integer.getInteger("verdict.cases", 800);
    private static final long FIRST_SEED = Long.getLong("verdict.seed", 0);

    @Test
    void aSolveHasConvergedExactlyIfItsResidualsPass() {
        Map<Status, Integer> seen = new EnumMap<>(Status.class);
        int hiddenRows = 0;
        for (long seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
            RandomSolve solve = new RandomSolve(seed);
            Result result = solve.run().orElse(null);
            if (result == null) {
                continue;
            }
            double[] x = result.solution();
            assertThat(Arrays.stream(x)).as("%s", solve).allMatch(Double::isFinite);
            boolean passes = solve.passes(x, result.converged());
            assertThat(result.converged()).as("%s gave %s", solve, result).isEqualTo(passes);
            assertThat(result.hint().isEmpty()).as("%s gave %s", solve, result).isEqualTo(result.converged());
            seen.merge(result.status(), 1, Integer::sum);
            hiddenRows += solve.passesPlainTest(x) && !passes ? 1 : 0;
        }
        assertThat(seen).containsKeys(Status.STAGNATION, Status.BREAKDOWN, Status.ITERATION_LIMIT);
        assertThat(seen.get(Status.CONVERGED)).isGreaterThan(CASES / 3);
        assertThat(hiddenRows).as("solves that only the scaled residual fails").isGreaterThan(CASES / 100);
    }
}
