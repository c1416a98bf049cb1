package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.notation.Costs;
import org.pipekrylov.internal.solver.notation.ExactRun;
import org.pipekrylov.internal.solver.notation.Operator;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.notation.WrongReplacementException;

/**
 * A method after one of the two steps in section 2 of Cools and Vanroose. Its text has been read back and run in exact
 * arithmetic, where it had the classical iterates.
 *
 * @param program that text, as it reads
 * @param replacesResidual whether its replacement includes the residual, which not every method has
 */
public record Derivation(String text, Program program, Changes changes, boolean replacesResidual) {
    /** Beyond this, a form takes hundreds of dot products, and has no digits left. */
    private static final int GREATEST_DEPTH = 4;

    private static final int MOST_PRODUCTS = 8;
    private static final int MOST_ASSIGNMENTS = 300;

    /**
     * {@return a method with fewer reductions} It has one for each product, and at least one less than it had.
     *
     * @throws IllegalArgumentException if there is none, with the reason
     */
    public static Derivation avoid(String name, Program classical) {
        Costs costs = costsOf(name, classical);
        if (costs.reductions() < 2) {
            throw new IllegalArgumentException(name + " has one reduction an iteration, so there are none to merge");
        }
        Attempt attempt = new Attempt(name, classical, costs, name + ", with its reductions merged by derive");
        for (int count = Math.min(windowsOf(costs), costs.reductions() - 1); count < costs.reductions(); count++) {
            Derivation found = count > MOST_PRODUCTS ? null : attempt.best(List.of(new Windows(count, -1, 0)));
            if (found != null) {
                return found;
            }
        }
        throw attempt.failure("fewer reductions");
    }

    /**
     * {@return a method that hides each reduction behind so many products}
     *
     * @throws IllegalArgumentException if there is none, with the reason
     */
    public static Derivation hide(String name, Program classical, int depth) {
        if (depth < 1 || depth > GREATEST_DEPTH) {
            throw new IllegalArgumentException("the depth must be from 1 to " + GREATEST_DEPTH + ", not " + depth);
        }
        Costs costs = costsOf(name, classical);
        int count = windowsOf(costs);
        List<Windows> ways = new ArrayList<>();
        for (int reducing = 1; reducing < 1 << count; reducing++) {
            if (Integer.bitCount(reducing) == Math.min(count, Math.max(1, costs.reductions()))) {
                ways.add(new Windows(count, reducing, depth));
            }
        }
        Attempt attempt = new Attempt(name, classical, costs, name + ", pipelined by derive at depth " + depth);
        return Optional.ofNullable(attempt.best(ways)).orElseThrow(() -> attempt.failure("every reduction hidden"));
    }

    private static Costs costsOf(String name, Program classical) {
        Costs costs = Costs.of(classical);
        if (costs.hidden() > 0) {
            throw new IllegalArgumentException(
                    name + " already has begin and end; derive from the text that it was made from");
        } else if (costs.reductions() == 0) {
            throw new IllegalArgumentException(name + " has no dot product, so there is no reduction to avoid or hide");
        } else if (classical.loop().stream()
                        .mapToInt(each -> each.writes().size())
                        .sum()
                > MOST_ASSIGNMENTS) {
            throw new IllegalArgumentException(
                    name + " is too long; derive takes iterations with up to " + MOST_ASSIGNMENTS + " assignments");
        } else if (windowsOf(costs) > MOST_PRODUCTS) {
            throw new IllegalArgumentException(name + " has " + windowsOf(costs)
                    + " products an iteration, and derive takes methods with up to " + MOST_PRODUCTS);
        }
        return costs;
    }

    /** A product with the matrix and one with its transpose can share a window. */
    private static int windowsOf(Costs costs) {
        return Math.max(costs.of(Operator.MATRIX), costs.of(Operator.TRANSPOSED_MATRIX));
    }

    /** The searches for one method, which share a budget. */
    private static final class Attempt {
        private final String name;
        private final Recurrences method;
        private final Costs costs;
        private final String title;
        private final Budget budget = new Budget();
        private int longestWord;

        Attempt(String name, Program classical, Costs costs, String title) {
            this.name = name;
            this.method = new Recurrences(classical);
            this.costs = costs;
            this.title = title;
            if (method.isConstant(method.solution)) {
                throw new IllegalArgumentException(name + " gives x the same value in every iteration");
            }
        }

        @Nullable
        Derivation best(List<Windows> ways) {
            Windows windows = ways.get(0);
            int lettersOfWindow = (costs.preconditionerSolves() - 1) / costs.products() + 2;
            longestWord = method.longestWord() + (windows.latency() + 2) * lettersOfWindow;
            Derivation withoutResidual = null;
            for (Form form : new FormSearch(method, costs, budget).find(ways, longestWord)) {
                if (windows.hides()) {
                    form.postponeUpdates();
                }
                LoopOrder order = new LoopOrder(form);
                if (order.checksEveryIterate()) {
                    FormWriter writer = new FormWriter(method, form, order);
                    Derivation found = withResidual(writer, form);
                    if (found != null) {
                        return found;
                    }
                    withoutResidual = withoutResidual != null ? withoutResidual : checked(writer, form, null);
                    if (method.residual < 0) {
                        break;
                    }
                }
            }
            return withoutResidual;
        }

        IllegalArgumentException failure(String aim) {
            if (budget.exhausted() || budget.metTooLarge()) {
                return new IllegalArgumentException(String.format(
                        "the search for a form of %s with %s was given up; the choices are too many, or too large",
                        name, aim));
            }
            return new IllegalArgumentException(String.format(
                    "%s has no form with %s that keeps to its products, %s with A and %s with M, among those with up to"
                            + " %s vectors and %s operators in a row. A product that becomes a recurrence needs its"
                            + " operators applied to every term, which can take more products in turn",
                    name, aim, costs.products(), costs.preconditionerSolves(), FormSearch.MOST_VECTORS, longestWord));
        }

        private @Nullable Derivation withResidual(FormWriter writer, Form form) {
            for (String residual : writer.live.variablesOf(method.residual)) {
                try {
                    return checked(writer, form, residual);
                } catch (WrongReplacementException notTheResidual) {
                    // The pass has gone on past the iterate, as where it also takes the next half step.
                }
            }
            return null;
        }

        private Derivation checked(FormWriter writer, Form form, @Nullable String residual) {
            String text = writer.text(title, residual);
            Program derived = ProgramReader.read("the derived text", text);
            if (!ExactRun.sameIterates(method.program, derived)) {
                throw new IllegalStateException("the derived text has other iterates than " + name + ":\n" + text);
            }
            return new Derivation(text, derived, Changes.of(method, form, writer.naming), residual != null);
        }
    }
}
