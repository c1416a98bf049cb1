package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Statement.Check;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.End;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;
import org.pipekrylov.internal.solver.notation.Statement.Scalar;

/**
 * Gives a text without a check the norm of r, which travels with the first reduction after r is final. If that is in
 * the next iteration, the loop is turned so that it ends there, and the start does the first of those statements.
 */
public final class StoppingNorm {
    private StoppingNorm() {}

    /** {@return a program that has a check} */
    public static Program added(Program program) {
        if (program.indexOf(Check.class) >= 0) {
            return program;
        }
        Dot norm = new Dot(program.freshNames().fresh("rr"), Program.RESIDUAL, Program.RESIDUAL);
        List<Statement> start = new ArrayList<>(program.start());
        List<Statement> loop = new ArrayList<>(program.loop());
        int changed = program.lastAssignment(Program.RESIDUAL, loop.size());
        if (nextReduction(loop, changed) < 0) {
            List<Statement> head = loop.subList(0, turningPoint(loop));
            List<Statement> moved = List.copyOf(head);
            head.clear();
            changed -= moved.size();
            moved.forEach(statement -> turn(statement, start, loop));
        }
        int carrier = nextReduction(loop, changed);
        if (carrier < 0) {
            loop.add(new Reduce(List.of(norm), true));
        } else {
            Reduce plain = (Reduce) loop.get(carrier);
            List<Dot> dots = new ArrayList<>(plain.dots());
            dots.add(norm);
            Reduce laden = new Reduce(dots, plain.blocking());
            loop.set(carrier, laden);
            loop.replaceAll(each ->
                    each instanceof End end && end.sums().equals(plain.sums()) ? new End(laden.sums(), 0) : each);
        }
        loop.add(new Check(Expression.name(norm.name())));
        return program.with(start, loop);
    }

    private static int nextReduction(List<Statement> loop, int after) {
        for (int place = after + 1; place < loop.size(); place++) {
            if (loop.get(place) instanceof Reduce) {
                return place;
            }
        }
        return -1;
    }

    /** Returns how many statements lead up to the end of the first reduction, or 0 if x or r changes among them. */
    private static int turningPoint(List<Statement> loop) {
        int inFlight = 0;
        for (int place = 0; place < loop.size(); place++) {
            Statement statement = loop.get(place);
            if (statement.writes().contains(Program.SOLUTION)
                    || statement.writes().contains(Program.RESIDUAL)) {
                return 0;
            }
            inFlight +=
                    statement instanceof Reduce reduce && !reduce.blocking() ? 1 : statement instanceof End ? -1 : 0;
            if (inFlight == 0 && (statement instanceof Reduce || statement instanceof End)) {
                return place + 1;
            }
        }
        return 0;
    }

    /** Moves a statement from the top of the loop to its bottom, and its first run into the start. */
    private static void turn(Statement statement, List<Statement> start, List<Statement> loop) {
        if (statement instanceof Scalar scalar) {
            start.add(new Scalar(scalar.name(), Guards.in(scalar.value(), 0)));
            loop.add(new Scalar(scalar.name(), Guards.skipping(scalar.value(), 1)));
            return;
        } else if (statement instanceof Reduce reduce) {
            start.add(new Reduce(reduce.dots(), true));
        } else if (statement instanceof Statement.Assignment) {
            start.add(statement);
        }
        loop.add(statement);
    }
}
