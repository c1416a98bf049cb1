package org.pipekrylov.internal.solver.checked;

import java.util.Optional;
import org.pipekrylov.internal.solver.settings.StoppingSettings;

/** One rank's part in the solves with one matrix. All ranks use theirs together. */
public interface RankSolver {
    /** {@return what it found, or nothing on any rank if b or the guess has an entry that is not finite} */
    Optional<SolveResult> solve(CheckedSolve.Vectors vectors, StoppingSettings stopping, IterationObserver observer);
}
