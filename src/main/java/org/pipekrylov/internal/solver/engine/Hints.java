package org.pipekrylov.internal.solver.engine;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.solver.checked.Accuracy;
import org.pipekrylov.internal.solver.checked.Diagnosis;
import org.pipekrylov.internal.solver.checked.Rounding;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.checked.StopReason;
import org.pipekrylov.internal.solver.matrix.StructuralSingularity;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** What to tell of a solve, in sentences that are marked for an {@link Audience}. */
public final class Hints {
    private static final String HIDDEN_ROWS = "The plain residual met the tolerance on the way, but only because a few"
            + " rows with large entries or values hide the others.";

    private static final String FLOATING = "Constants are a null space, so not every b has a solution.";

    private Hints() {}

    /**
     * {@return what to try next on a matrix with so many entries, or an empty string after a solve that converged}
     */
    public static String of(SolveResult result, Settings settings, StoppingSettings stopping, long entries) {
        if (result.converged()) {
            return "";
        } else if (result.status() == Status.CANCELLED) {
            return "The solve was cancelled; pass its solution as the first guess to carry on.";
        } else if (settings.method().has(Algorithm.Trait.MISTAKES_RESIDUAL)) {
            return mistakenResidual(settings.method().toString());
        }
        Diagnosis found = result.diagnosis();
        String digits = wrongDigits(result);
        if (!digits.isEmpty() && result.singularity() == null) {
            return sentences(digits, nonlinearOperator(found), nonlinearPreconditioner(found, settings));
        }
        String nonlinear = sentences(nonlinearOperator(found), nonlinearPreconditioner(found, settings));
        String ofSystem = ofSystem(result, settings, entries);
        if (!ofSystem.isEmpty()) {
            return sentences(ofSystem, nonlinear);
        }
        StructuralSingularity unused = result.singularity();
        String usual = sentences(
                result.badlyScaled() ? HIDDEN_ROWS : "",
                result.badlyScaled() && found.backwardError() > result.scaledResidual()
                        ? "The unknowns have very different units, and the rows' residuals are still "
                                + digits(found.backwardError()) + " of their own terms."
                        : "",
                ofMethod(result, settings, stopping, entries, advice(settings)),
                unused == null ? "" : unused.cause());
        boolean slight = found.nonlinearity().larger() <= Diagnosis.Defects.SLIGHT;
        String suspects = sentences(
                notSymmetric("operator", found.asymmetry().operator(), settings),
                notSymmetric("preconditioner", found.asymmetry().preconditioner(), settings),
                slight ? "" : nonlinear);
        return sentences(
                suspects.isEmpty() ? "" : suspects + " If that is not the cause:", usual, slight ? nonlinear : "");
    }

    /** Returns why a solve that was to find four right digits has not, although it has come near. */
    private static String wrongDigits(SolveResult result) {
        String settle = " give {--rtol} to settle for a small residual.";
        return switch (result.accuracy().finding()) {
            case ILL_CONDITIONED ->
                Double.isNaN(result.accuracy().estimate())
                                || result.scaledResidual() > StoppingSettings.DEFAULT.tolerance()
                        ? "x is huge beside b, and rounding allows it no smaller residual. The matrix is"
                                + " too ill-conditioned for doubles, or singular with no solution for this b."
                        : "x does not have four right digits: it is off by about "
                                + digits(result.accuracy().estimate())
                                + " of itself, and corrections no longer help. The matrix is too"
                                + " ill-conditioned for doubles;"
                                + settle;
            case UNCHECKED ->
                "The residual is small, but x may not have four right digits, since its error could not be measured."
                        + (result.stopReason() == StopReason.LIMIT
                                ? " Raise {--max-iterations}, or"
                                : " The matrix may be too ill-conditioned;")
                        + settle;
            default -> "";
        };
    }

    /** Returns what is left to try once the preconditioner was chosen, or an empty string. */
    private static String advice(Settings settings) {
        if (!settings.preconditioner().automatic()) {
            return "";
        }
        return settings.method().automatic()
                ? "{--method gmres} with a long {--restart}, unless the system has no solution"
                : "{--method auto}";
    }

    /** {@return what to tell of a text whose r is not the residual of its x} */
    public static String mistakenResidual(String method) {
        return "In " + method + ", r is not b - Ax even in exact arithmetic. Check the statements that assign x and r:"
                + " if x gains d, r must lose A(d).";
    }

    /** Returns the cause if there is evidence that it lies in the system. */
    private static String ofSystem(SolveResult result, Settings settings, long entries) {
        Diagnosis found = result.diagnosis();
        StructuralSingularity singularity = result.singularity();
        if (found.outsideRange() > 0 && !settings.constantNullSpace()) {
            return "Constants are a null space of this matrix, and b is not orthogonal to them, so there is no"
                    + " solution. "
                    + digits(found.outsideRange()) + " of b is constant; {--constant-null-space} sets that aside.";
        } else if (singularity != null && singularity.kind() != StructuralSingularity.Kind.UNUSED_ROWS) {
            return sentences(
                    singularity.cause(),
                    singularity.kind() == StructuralSingularity.Kind.CROWDED_ROWS
                            ? ifSolvable(result, settings, entries)
                            : result.stopReason() == StopReason.LIMIT
                                    ? "If that entry is only rounding, the limit of " + result.iterations()
                                            + " iterations is the cause."
                                    : "");
        } else if (found.rounding() == Rounding.OF_HUGE_SOLUTION
                && found.rowsSumToZero()
                && !settings.constantNullSpace()) {
            return "Constants are a null space of this matrix, and x is so huge beside b that rounding allows it no"
                    + " smaller residual; try {--constant-null-space}, or loosen {--rtol}.";
        }
        String loosen = "; loosen {--rtol}, or give {--atol}.";
        return switch (found.rounding()) {
            case LIMITS_SOLUTION -> "Rounding allows no smaller residual, and x is as good as doubles permit" + loosen;
            case LIMITS_RESIDUAL -> "Rounding allows no smaller residual" + loosen;
            case OF_HUGE_SOLUTION ->
                "Rounding allows no smaller residual, since x is huge beside b: the matrix is ill-conditioned."
                        + " Unless it is singular, x is as good as doubles permit" + loosen;
            case UNPROVEN -> "";
        };
    }

    /** Returns what kept the method from a singular system's solution, should there be one. */
    private static String ifSolvable(SolveResult result, Settings settings, long entries) {
        return switch (result.stopReason()) {
            case LIMIT -> "If yours has one, the limit of " + result.iterations() + " iterations came before it.";
            case INDEFINITE -> "Besides, " + indefinite(settings, entries, "");
            default -> "";
        };
    }

    private static String notSymmetric(String map, double share, Settings settings) {
        return share == 0
                ? ""
                : "The " + map + " is not symmetric, as " + settings.method() + " needs: for two random vectors,"
                        + " (f(u), v) and (u, f(v)) differ by a share of " + digits(share)
                        + ". Make it so, or try {--method bicgstab}.";
    }

    /** Returns how the method failed, which says nothing of whether there is a solution. */
    private static String ofMethod(
            SolveResult result, Settings settings, StoppingSettings stopping, long entries, String advice) {
        boolean floating = result.diagnosis().rowsSumToZero();
        if (stopping.mode() == StoppingSettings.Mode.SINGLE_CYCLE
                && (result.stopReason() == StopReason.TARGET || result.stopReason() == StopReason.BREAKDOWN)
                && !floating) {
            return "The method stopped short of the tolerance, and was not restarted; leave out {--restarts off}.";
        }
        String remedy = remedy(settings, stopping, entries, advice) + (floating ? ". " + FLOATING : ".");
        return switch (result.stopReason()) {
            case LIMIT -> "Raise {--max-iterations} from " + stopping.iterations() + ", or try " + remedy;
            case INDEFINITE -> sentences(indefinite(settings, entries, advice), floating ? FLOATING : "");
            case BREAKDOWN -> "The method broke down, and no restart got it further; try " + remedy;
            case DIVERGED ->
                "The residual grew without bound, or the solution is too large for a double; try " + remedy;
            default -> "The residual has stopped falling; try " + remedy;
        };
    }

    /** {@return why a solution that has converged may not be what its user expects, or an empty string} */
    public static String warning(SolveResult result) {
        Diagnosis found = result.diagnosis();
        String aside = found.outsideRange() > 0
                ? digits(found.outsideRange())
                        + " of b is constant, which no solution can give. It was set aside, and the residual is"
                        + " that of the rest."
                : "";
        return result.converged()
                ? sentences(
                        found.nonlinearity().operator() > Diagnosis.Defects.SLIGHT ? nonlinearOperator(found) : "",
                        aside,
                        ofDigits(result))
                : "";
    }

    private static String ofDigits(SolveResult result) {
        if (result.accuracy().finding() == Accuracy.Finding.NOT_UNIQUE) {
            return "The matrix is singular, or too ill-conditioned for doubles: x solves the system, but so do vectors"
                    + " far from it, so it need not have four right digits.";
        } else if (result.accuracy().finding() == Accuracy.Finding.SENSITIVE) {
            return "x solves the system as it is stored. But that is so ill-conditioned that rounding A or b to doubles"
                    + " changes x by more than 1e-4, so the answer that you meant may not have four right digits.";
        }
        return result.accuracy().finding() == Accuracy.Finding.RIGHT
                        && result.relativeResidual() > StoppingSettings.DEFAULT.tolerance()
                ? "x has its digits, but rounding them to doubles leaves a residual of "
                        + digits(result.relativeResidual()) + "."
                : "";
    }

    private static String sentences(String... some) {
        return Stream.of(some).filter(sentence -> !sentence.isEmpty()).collect(Collectors.joining(" "));
    }

    private static String nonlinearOperator(Diagnosis found) {
        double defect = found.nonlinearity().operator();
        return defect == 0
                ? ""
                : notLinear("operator", defect) + " Move constant terms, such as"
                        + " boundary values, into b, and tighten any inner solve.";
    }

    private static String nonlinearPreconditioner(Diagnosis found, Settings settings) {
        double defect = found.nonlinearity().preconditioner();
        if (defect == 0) {
            return "";
        }
        String others = Arrays.stream(Method.values())
                .map(Algorithm::of)
                .filter(method -> method.has(Algorithm.Trait.FLEXIBLE)
                        && !method.equals(settings.method().algorithm()))
                .map(method -> "{--method " + method + "}"
                        + (method.has(Algorithm.Trait.DEFINITE) ? " if the matrix is positive definite" : ""))
                .collect(Collectors.joining(" or "));
        return notLinear("preconditioner", defect) + " Tighten any inner solve, or try a method that bears this: "
                + others + ".";
    }

    private static String notLinear(String map, double defect) {
        return "The " + map + " is not linear: on a sum of two vectors it is off by a share of " + digits(defect) + ".";
    }

    private static String indefinite(Settings settings, long entries, String advice) {
        String needs = settings.method() + " needs a positive definite ";
        String automatic = automaticMayHelp(settings, entries) ? "{--pc auto} or " : "";
        if (!settings.method().has(Algorithm.Trait.DEFINITE)) {
            return needs + "preconditioner, and this one is not; try " + automatic + "{--method gmres}.";
        } else if (!advice.isEmpty()) {
            return needs + "matrix, and this one does not seem to be; try " + advice + ".";
        } else if (!settings.preconditioner().present()) {
            return needs + "matrix, and this one is not; try {--method p-cr} or {--method gmres}.";
        }
        return needs + "matrix and preconditioner, and one of them is not; try " + automatic + "{--method p-bicgstab}.";
    }

    private static String remedy(Settings settings, StoppingSettings stopping, long entries, String advice) {
        if (settings.method().has(Algorithm.Trait.REPLACES)
                && !stopping.replacement().equals(Replacement.AUTO)) {
            return "{--replacement auto}";
        } else if (!advice.isEmpty() && !advice.contains("{--method " + settings.method() + "}")) {
            return advice;
        }
        String other = automaticMayHelp(settings, entries)
                ? "{--pc auto}"
                : settings.method().restarts() ? "{--method bicgstab}" : "{--method gmres}";
        boolean restartsEarly = settings.method().restarts()
                && settings.method().options().get(MethodOptions.RESTART) < MethodOptions.LONGEST_RESTART;
        return restartsEarly
                ? "a {--restart} above " + settings.method().options().get(MethodOptions.RESTART) + ", or " + other
                : other;
    }

    private static boolean automaticMayHelp(Settings settings, long entries) {
        return !settings.preconditioner().automatic() && entries > 0;
    }

    private static String digits(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }
}
