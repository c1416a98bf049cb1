package org.pipekrylov.internal.solver.engine;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.checked.StopReason;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.preconditioner.auto.AutoChoice;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** What to tell of a solve, in sentences that are marked for an {@link Audience}. */
public final class Hints {
    /** A solve that stagnates below this has met rounding error, not a missing solution. */
    private static final double NEAR_ROUNDING = 1e-7;

    /** Finite differences and single precision are off by less than this, and are seldom what has gone wrong. */
    private static final double SLIGHT_DEFECT = 1e-3;

    private Hints() {}

    /**
     * {@return what to try next on a matrix with so many entries, or an empty string after a solve that converged}
     *
     * @param choice what the automatic preconditioner has come to, if it is that
     */
    public static String of(
            SolveResult result,
            Settings settings,
            StoppingSettings stopping,
            long entries,
            @Nullable AutoChoice choice) {
        if (result.converged()) {
            return "";
        } else if (result.status() == Status.CANCELLED) {
            return "The solve was cancelled; pass its solution as the first guess to carry on.";
        } else if (settings.method().has(Algorithm.Trait.MISTAKES_RESIDUAL)) {
            return mistakenResidual(settings.method().toString());
        }
        String nonlinear = (nonlinearOperator(result) + " " + nonlinearPreconditioner(result, settings)).strip();
        double defect =
                Math.max(result.nonlinearity().operator(), result.nonlinearity().preconditioner());
        String usual = ofLinearSystem(result, settings, stopping, entries, choice == null ? "" : choice.advice());
        return defect <= SLIGHT_DEFECT || result.outsideRange() > 0
                ? (usual + " " + nonlinear).strip()
                : nonlinear + " If that is not the cause: " + usual;
    }

    /** {@return what to tell of a text whose r is not the residual of its x} */
    public static String mistakenResidual(String method) {
        return "In " + method + ", r is not b - Ax even in exact arithmetic. Check the statements that assign x and r:"
                + " if x gains d, r must lose A(d).";
    }

    private static String ofLinearSystem(
            SolveResult result, Settings settings, StoppingSettings stopping, long entries, String advice) {
        if (result.outsideRange() > 0 && !settings.constantNullSpace()) {
            return "Constants are a null space of this matrix, and b is not orthogonal to them, so there is no"
                    + " solution. "
                    + digits(result.outsideRange()) + " of b is constant; {--constant-null-space} sets that aside.";
        }
        if (stopping.mode() == StoppingSettings.Mode.SINGLE_CYCLE
                && (result.stopReason() == StopReason.TARGET || result.stopReason() == StopReason.BREAKDOWN)
                && !result.rowsSumToZero()) {
            return "The method stopped short of the tolerance, and was not restarted; leave out {--restarts off}.";
        }
        String remedy = remedy(settings, stopping, entries, advice)
                + (result.rowsSumToZero() ? ". Constants are a null space, so not every b has a solution." : ".");
        return switch (result.status()) {
            case ITERATION_LIMIT -> "Raise {--max-iterations} from " + stopping.iterations() + ", or try " + remedy;
            case STAGNATION ->
                result.stopReason() == StopReason.TARGET && result.relativeResidual() < NEAR_ROUNDING
                        ? "Rounding error keeps the residual of this system from falling further; loosen {--rtol},"
                                + " or give {--atol}."
                        : "The residual has stopped falling"
                                + (restartsEarly(settings) ? "" : ", so the system may have no solution") + "; try "
                                + remedy;
            case BREAKDOWN ->
                result.stopReason() == StopReason.INDEFINITE
                        ? indefinite(settings, entries, advice)
                        : "The method broke down after every restart, so the matrix may be singular, or too"
                                + " ill-conditioned for it; try "
                                + remedy;
            default -> "The residual grew without bound, or the solution is too large for a double; try " + remedy;
        };
    }

    /** {@return why a solution that has converged may not be what its user expects, or an empty string} */
    public static String warning(SolveResult result) {
        String aside = result.outsideRange() > 0 && result.converged()
                ? digits(result.outsideRange())
                        + " of b is constant, which no solution can give. It was set aside, and the residual is"
                        + " that of the rest."
                : "";
        String badlyScaled = result.badlyScaled()
                ? "The solution may be inaccurate: the rows differ so much in size that a few dominate the"
                        + " residual. With each row divided by its largest entry it is "
                        + digits(result.scaledResidual()) + ", and the solve could not bring that near the tolerance."
                : "";
        boolean nonlinear = result.converged() && result.nonlinearity().operator() > SLIGHT_DEFECT;
        return Stream.of(nonlinear ? nonlinearOperator(result) : "", badlyScaled, aside)
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private static String nonlinearOperator(SolveResult result) {
        double defect = result.nonlinearity().operator();
        return defect == 0
                ? ""
                : notLinear("operator", defect) + " The residual may be off by as much. Move constant terms, such as"
                        + " boundary values, into b, and tighten any inner solve.";
    }

    private static String nonlinearPreconditioner(SolveResult result, Settings settings) {
        double defect = result.nonlinearity().preconditioner();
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
        return restartsEarly(settings)
                ? "a {--restart} above " + settings.method().options().get(MethodOptions.RESTART) + ", or " + other
                : other;
    }

    private static boolean restartsEarly(Settings settings) {
        return settings.method().restarts()
                && settings.method().options().get(MethodOptions.RESTART) < MethodOptions.LONGEST_RESTART;
    }

    private static boolean automaticMayHelp(Settings settings, long entries) {
        return !settings.preconditioner().automatic() && entries > 0;
    }

    private static String digits(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }
}
