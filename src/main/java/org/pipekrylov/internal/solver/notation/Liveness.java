package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.pipekrylov.internal.solver.notation.Statement.Replace;

/**
 * A program as it runs: with a check, without work whose result nothing reads, and with the vectors that are live after
 * each statement. A vector is live where a later statement will read its value.
 *
 * @param inputs those that are live before the start
 */
public record Liveness(Program program, Set<String> inputs, List<Live> start, List<Live> loop) {
    /**
     * A statement, and the vectors that are live after it.
     *
     * @param body likewise for the statements of a replacement
     */
    public record Live(Statement statement, Set<String> after, List<Live> body) {}

    public static Liveness of(Program written, boolean preconditioned) {
        Program program = EqualVectors.merged(StoppingNorm.added(written), preconditioned);
        Set<String> live = atTop(program);
        List<Live> loop = backwards(program.loop(), program.vectors(), new LinkedHashSet<>(live), LinkedHashSet::new);
        List<Live> start = backwards(program.start(), program.vectors(), live, LinkedHashSet::new);
        return new Liveness(program, live, start, loop);
    }

    private static Set<String> atTop(Program program) {
        Set<String> top = new LinkedHashSet<>();
        Set<String> live;
        do {
            live = new LinkedHashSet<>(top);
            backwards(program.loop(), program.vectors(), live, unneeded -> Set.of());
        } while (top.addAll(live));
        return top;
    }

    /** Changes the live vectors from those after some statements to those before them. */
    private static List<Live> backwards(
            List<Statement> statements, Set<String> vectors, Set<String> live, UnaryOperator<Set<String>> snapshot) {
        List<Live> kept = new ArrayList<>();
        for (int place = statements.size() - 1; place >= 0; place--) {
            Statement statement = statements.get(place);
            Set<String> after = statement instanceof Replace ? new LinkedHashSet<>(live) : snapshot.apply(live);
            if (statement instanceof Replace replace) {
                kept.add(new Live(statement, after, backwards(replace.body(), vectors, live, snapshot)));
                live.addAll(after);
            } else if (!(statement instanceof Statement.Assignment assignment)
                    || !vectors.contains(assignment.name())
                    || live.remove(assignment.name())
                    || statement instanceof Statement.Residual) {
                kept.add(new Live(statement, after, List.of()));
                statement.reads().stream().filter(vectors::contains).forEach(live::add);
            }
        }
        Collections.reverse(kept);
        return kept;
    }
}
