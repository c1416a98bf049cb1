package org.pipekrylov.internal.cli;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.method.Goal;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import picocli.CommandLine.Option;

/** The options that say how to solve, other than with which method and on how many ranks. */
final class MethodOptions {
    @Option(
            names = "--pc",
            paramLabel = "PC",
            description = "Preconditioner: none, jacobi, or ilu0 on each rank's block. Default: none for solve; ilu0"
                    + " for sweep and scale.")
    private @Nullable Preconditioner preconditioner;

    @Option(
            names = "--shift",
            paramLabel = "X",
            description = "Before ilu0 factors, move each diagonal entry away from zero by X times the largest entry"
                    + " in its row. Default: 0.")
    private double shift;

    @Option(
            names = "--rtol",
            paramLabel = "X",
            description = "Tolerance on the norm of b - Ax over that of b. Default: 1e-6.")
    private double tolerance = Goal.DEFAULT_TOLERANCE;

    @Option(
            names = "--replacement",
            paramLabel = "WHEN",
            description = "Residual replacement in the pipelined methods: auto, off, or a period. Default: auto.")
    private Replacement replacement = Replacement.AUTO;

    @Option(
            names = "--separate-norm",
            description = "bicgstab takes the residual norm in a fourth reduction, as the paper's baseline did.")
    private boolean separateNorm;

    @Option(
            names = "--three-dot-alpha",
            description = "p-bicgstab takes alpha from three dot products, by the paper's less robust formula.")
    private boolean threeDotAlpha;

    @Option(
            names = "--steps",
            paramLabel = "S",
            description = "s-step-bicgstab: iterations for each reduction, from 1 to 16. Default: 4.")
    private int steps = Tuning.DEFAULT.steps();

    @Option(
            names = "--basis",
            paramLabel = "BASIS",
            description = "s-step-bicgstab: newton or monomial. Default: newton.")
    private Tuning.Basis basis = Tuning.DEFAULT.basis();

    @Option(
            names = "--restart",
            paramLabel = "M",
            description = "The GMRES methods: iterations between restarts, from 1 to 1000. Default: 30.")
    private int restart = Tuning.DEFAULT.restart();

    @Option(
            names = "--depth",
            paramLabel = "L",
            description = "pl-gmres: reductions in flight, from 1 to 8. Default: 2.")
    private int depth = Tuning.DEFAULT.depth();

    @Option(names = "--kernels", paramLabel = "KIND", description = "simd or scalar. Default: simd where it can run.")
    private @Nullable Kernels kernels;

    @Option(
            names = "--pin",
            paramLabel = "on|off",
            description = "Whether each rank is confined to cores of its own, on Linux. Default: on.")
    private Values.Switch pinning = Values.Switch.ON;

    Goal goal(int iterationLimit) {
        return Goal.solve(tolerance, iterationLimit, replacement);
    }

    /** {@return a setup for each method} An option that none of them has gets a notice. */
    List<Setup> setups(List<Method> methods, Preconditioner byDefault, int ranks, Console console) {
        Tuning usual = Tuning.DEFAULT;
        Tuning tuning = new Tuning(separateNorm, threeDotAlpha, steps, basis, restart, depth);
        List<Setup> setups = methods.stream()
                .distinct()
                .map(method -> new Setup(
                        method,
                        Objects.requireNonNullElse(preconditioner, byDefault),
                        ranks,
                        shift,
                        Objects.requireNonNullElse(kernels, Kernels.best()),
                        tuning,
                        pinning == Values.Switch.ON))
                .toList();
        noteUnused(console, "--replacement", replacement.period() > 0 && !anyHas(setups, MethodSpec.Trait.REPLACES));
        noteUnused(console, "--separate-norm", separateNorm && !methods.contains(Method.BICGSTAB));
        noteUnused(console, "--three-dot-alpha", threeDotAlpha && !methods.contains(Method.P_BICGSTAB));
        noteUnused(console, "--steps", steps != usual.steps() && !methods.contains(Method.S_STEP_BICGSTAB));
        noteUnused(console, "--basis", basis != usual.basis() && !methods.contains(Method.S_STEP_BICGSTAB));
        noteUnused(console, "--depth", depth != usual.depth() && !methods.contains(Method.PL_GMRES));
        noteUnused(console, "--restart", restart != usual.restart() && !anyHas(setups, MethodSpec.Trait.RESTARTS));
        return setups;
    }

    private static boolean anyHas(List<Setup> setups, MethodSpec.Trait trait) {
        return setups.stream().anyMatch(setup -> setup.spec().has(trait));
    }

    private static void noteUnused(Console console, String option, boolean unused) {
        if (unused) {
            console.notice(option + " has no effect on the chosen method.");
        }
    }
}
