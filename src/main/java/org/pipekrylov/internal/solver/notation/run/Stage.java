package org.pipekrylov.internal.solver.notation.run;

import java.util.List;
import java.util.Set;
import org.pipekrylov.internal.solver.notation.Liveness.Live;
import org.pipekrylov.internal.solver.notation.Statement.Dot;

/** A piece of an iteration, once its updates and dot products are in passes. */
sealed interface Stage {
    /** Any other statement, and its place in the loop. A reduction only posts the shares that passes have computed. */
    record Single(Live live, int place) implements Stage {}

    /**
     * Updates, and this rank's shares of some dot products, in one sweep over the rows.
     *
     * @param reduction the place in the loop of the one to which the dot products belong
     * @param after the vectors that are live after all that
     */
    record Sweep(List<Live> updates, List<Dot> dots, int reduction, Set<String> after) implements Stage {
        /** {@return whether the result of one of its updates outlives the pass} */
        boolean stores(int place) {
            List<String> name = updates.get(place).statement().writes();
            return after.containsAll(name)
                    && updates.subList(place + 1, updates.size()).stream()
                            .noneMatch(later -> later.statement().writes().equals(name));
        }
    }
}
