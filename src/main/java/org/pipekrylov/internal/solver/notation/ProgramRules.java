package org.pipekrylov.internal.solver.notation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.pipekrylov.internal.solver.notation.Statement.Check;
import org.pipekrylov.internal.solver.notation.Statement.End;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;
import org.pipekrylov.internal.solver.notation.Statement.Replace;
import org.pipekrylov.internal.solver.workspace.Declarations;

/** What a text must obey as a whole, so that nothing can go wrong with it as it runs but its mathematics. */
final class ProgramRules {
    private final Program program;
    private final BiFunction<Statement, String, IllegalArgumentException> mistakeAt;
    private final Function<String, IllegalArgumentException> mistakeAtEnd;

    /** A reduction's sums, and the iteration in which it began. */
    private record Flight(List<String> sums, int iteration) {}

    ProgramRules(
            Program program,
            BiFunction<Statement, String, IllegalArgumentException> mistakeAt,
            Function<String, IllegalArgumentException> mistakeAtEnd) {
        this.program = program;
        this.mistakeAt = mistakeAt;
        this.mistakeAtEnd = mistakeAtEnd;
    }

    void check() {
        checkPairs();
        checkFlights();
        checkScalarsAreSet();
        checkItIterates();
        checkSumsHaveArrived();
        checkReplacements();
    }

    private void checkPairs() {
        Set<String> begun = new HashSet<>();
        Set<String> ended = new HashSet<>();
        for (Statement statement : program.loop()) {
            if (statement instanceof End end && !ended.add(end.sums().get(0))) {
                throw mistakeAt.apply(end, "the reduction of " + end.sums().get(0) + " has another end already");
            }
        }
        for (Statement statement : program.loop()) {
            if (statement instanceof Reduce begin && !begin.blocking()) {
                for (String sum : begin.sums()) {
                    if (!begun.add(sum)) {
                        throw mistakeAt.apply(begin, "two dot products that begin are both called " + sum);
                    }
                }
                if (!ended.contains(begin.sums().get(0))) {
                    throw mistakeAt.apply(begin, "this begin has no end");
                }
            }
        }
    }

    /** Follows the reductions through more iterations than an end can lag. */
    private void checkFlights() {
        Deque<Flight> flights = new ArrayDeque<>();
        for (int iteration = 0; iteration <= 2 * Declarations.GREATEST_DEPTH; iteration++) {
            for (Statement statement : program.loop()) {
                if (statement instanceof Reduce reduce) {
                    begin(reduce, flights, iteration);
                } else if (statement instanceof End end && iteration >= end.lag()) {
                    Flight oldest = flights.poll();
                    if (oldest == null
                            || !oldest.sums.equals(end.sums())
                            || oldest.iteration != iteration - end.lag()) {
                        throw mistakeAt.apply(
                                end,
                                "reductions must end in the order in which they began, and "
                                        + (oldest == null ? "none" : "that of " + oldest.sums.get(0))
                                        + " is the oldest here");
                    }
                } else if (iteration == 0) {
                    checkNotAwaited(statement, flights);
                }
            }
        }
    }

    private void begin(Reduce reduce, Deque<Flight> flights, int iteration) {
        if (reduce.blocking() && !flights.isEmpty()) {
            throw mistakeAt.apply(
                    reduce,
                    "a blocking dot product cannot be taken while the reduction of "
                            + flights.element().sums.get(0) + " is in flight");
        } else if (flights.size() == Declarations.GREATEST_DEPTH) {
            throw mistakeAt.apply(reduce, "at most " + Declarations.GREATEST_DEPTH + " reductions can be in flight");
        } else if (!reduce.blocking()) {
            flights.add(new Flight(reduce.sums(), iteration));
        }
    }

    /** Between a begin and its end in the same iteration, a sum's old value is hardly ever what was meant. */
    private void checkNotAwaited(Statement statement, Deque<Flight> flights) {
        for (Flight flight : flights) {
            for (String sum : flight.sums) {
                if ((statement.reads().contains(sum) || statement.writes().contains(sum))
                        && program.loop().stream()
                                .anyMatch(each -> each instanceof End end
                                        && end.lag() == 0
                                        && end.sums().contains(sum))) {
                    throw mistakeAt.apply(statement, sum + " is used before its reduction has ended");
                }
            }
        }
    }

    private void checkScalarsAreSet() {
        Set<String> set = new HashSet<>(program.vectors());
        set.addAll(program.parameters().keySet());
        for (Statement statement : program.statements()) {
            for (String name : firstReads(statement)) {
                if (!set.contains(name)) {
                    throw mistakeAt.apply(
                            statement,
                            name + " is read before it has a value; give it one, as in: start " + name + " = 1");
                }
            }
            set.addAll(statement.writes());
        }
    }

    /** In the first iteration, an end that lags gives nothing. What follows from that must not reach x or the check. */
    private void checkSumsHaveArrived() {
        Set<String> started = new HashSet<>();
        program.start().forEach(statement -> started.addAll(statement.writes()));
        Map<String, String> missing = new HashMap<>();
        for (Statement statement : program.loop()) {
            Optional<String> cause = firstReads(statement).stream()
                    .filter(missing::containsKey)
                    .findFirst()
                    .map(missing::get);
            if (cause.isPresent() && !(statement instanceof Statement.Scalar)) {
                throw mistakeAt.apply(
                        statement,
                        "the first iteration needs " + cause.get() + " here, before its reduction has ever ended; give"
                                + " it a value with start");
            }
            for (String name : statement.writes()) {
                missing.remove(name);
                cause.ifPresent(sum -> missing.put(name, sum));
                if (statement instanceof End end && end.lag() > 0 && !started.contains(name)) {
                    missing.put(name, name);
                }
            }
        }
    }

    private static List<String> firstReads(Statement statement) {
        return statement instanceof Statement.Scalar scalar
                ? Guards.in(scalar.value(), 0).names()
                : statement.reads();
    }

    private void checkItIterates() {
        List<Statement> checks =
                program.loop().stream().filter(Check.class::isInstance).toList();
        int end = program.loop().size();
        if (checks.size() > 1) {
            throw mistakeAt.apply(checks.get(1), "an iteration has one check, and this is the second");
        } else if (program.lastAssignment(Program.SOLUTION, end) < 0) {
            throw mistakeAtEnd.apply("the text ends, and no statement of the iteration assigns x, the solution"
                    + (program.start().isEmpty() ? "" : "; a start covers the rest of its line"));
        } else if (checks.isEmpty() && program.lastAssignment(Program.RESIDUAL, end) < 0) {
            throw mistakeAtEnd.apply("the text ends, and no statement of the iteration assigns r, the residual;"
                    + " a method without r gives its residual's squared norm with check");
        } else if (checks.isEmpty() && program.loop().stream().anyMatch(each -> each instanceof End e && e.lag() > 0)) {
            throw mistakeAtEnd.apply("the text ends without a check, which it needs since a reduction outlasts its"
                    + " iteration; add one, as in: check rr");
        } else if (Costs.of(program).products() == 0) {
            throw mistakeAtEnd.apply("the text ends, and the iteration uses no product with A");
        }
    }

    /** A replacement is right if it changes nothing in exact arithmetic. */
    private void checkReplacements() {
        if (!program.replaces()) {
            return;
        }
        int iterations = ExactRun.iterationsFor(program);
        ExactRun run = new ExactRun(program).replacing();
        if (run.iterates(iterations).equals(new ExactRun(program).iterates(iterations))) {
            return;
        }
        Statement wrong = run.wrongReplacement();
        throw new WrongReplacementException(
                wrong != null
                        ? mistakeAt.apply(
                                wrong,
                                "a replacement may only remove rounding errors, but " + wrong + " does not hold here"
                                        + (program.usesRootsOrSizes()
                                                ? ", unless by a property of sqrt or abs, which cannot be checked"
                                                : ""))
                        : mistakeAt.apply(
                                program.loop().get(program.indexOf(Replace.class)),
                                "this replacement changes the iterates; residual(x) sets x aside and goes on from"
                                        + " zero, so it needs a method that only adds to x"));
    }
}
