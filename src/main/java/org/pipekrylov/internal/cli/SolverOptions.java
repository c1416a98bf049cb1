package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.source.MethodFile;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.Tuning;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.preconditioner.Dials;
import org.pipekrylov.internal.solver.settings.Additions;
import org.pipekrylov.internal.solver.settings.Criterion;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import picocli.CommandLine.Option;

/** The options that say how to solve, other than with which method and on how many ranks. */
final class SolverOptions {
    @Option(
            names = "--pc",
            paramLabel = "PC",
            description =
                    "Preconditioner: none, jacobi, ilu0, ilut, chebyshev, amg, or auto to have one chosen. Default:"
                            + " none for solve; ilu0 for sweep and scale, which take a list.")
    private OptionTypes.@Nullable Preconditioners preconditioners;

    @Option(
            names = "--shift",
            paramLabel = "X",
            description = "Before ilu0 factors, move each diagonal entry away from zero by X times the largest entry"
                    + " in its row. Default: 0.")
    private double shift;

    @Option(
            names = "--drop-tolerance",
            paramLabel = "X",
            description = "ilut drops entries below X, where the largest in a row is 1. Default: 1e-4.")
    private double dropTolerance = Dials.DEFAULT.dropTolerance();

    @Option(
            names = "--fill",
            paramLabel = "X",
            description = "ilut's factors have at most X times the matrix's entries. Default: 10.")
    private double fill = Dials.DEFAULT.fill();

    @Option(
            names = "--degree",
            paramLabel = "N",
            description = "chebyshev: the products that it takes, from 1 to 64. Default: 3.")
    private int degree = Dials.DEFAULT.degree();

    @Option(
            names = "--rtol",
            paramLabel = "X",
            description = "Tolerance on the norm of b - Ax over that of b. Default: 1e-6.")
    private double tolerance = StoppingSettings.DEFAULT_TOLERANCE;

    @Option(
            names = "--relative-to",
            paramLabel = "WHAT",
            description = "What --rtol is a share of: rhs, or first-residual, that of the first guess. Default: rhs.")
    private OptionTypes.Reference reference = OptionTypes.Reference.RHS;

    @Option(
            names = "--atol",
            paramLabel = "X",
            description = "A norm of b - Ax that is small enough, whatever --rtol asks. Default: 0.")
    private double absoluteTolerance;

    @Option(
            names = "--constant-null-space",
            description = "A times a constant is zero: find the solution of mean zero.")
    private boolean constantNullSpace;

    @Option(
            names = "--replacement",
            paramLabel = "WHEN",
            description = "Residual replacement in the pipelined methods: auto, off, or a period. Default: auto.")
    private Replacement replacement = Replacement.AUTO;

    @Option(
            names = "--separate-norm",
            description =
                    "bicgstab takes the residual norm in a fourth reduction, as the paper's baseline seems to have.")
    private boolean separateNorm;

    @Option(
            names = "--three-dot-alpha",
            description = "p-bicgstab takes alpha from three dot products, by the paper's less robust formula.")
    private boolean threeDotAlpha;

    @Option(
            names = "--steps",
            paramLabel = "S",
            description = "s-step-bicgstab: iterations for each reduction, from 1 to 16; in sweep and scale a"
                    + " list. Default: 4.")
    private OptionTypes.Counts steps = new OptionTypes.Counts(List.of(Tuning.DEFAULT.steps()));

    @Option(
            names = "--basis",
            paramLabel = "BASIS",
            description = "s-step-bicgstab: newton or monomial. Default: newton.")
    private Tuning.Basis basis = Tuning.DEFAULT.basis();

    @Option(
            names = "--restart",
            paramLabel = "M",
            description = "The GMRES methods: iterations between restarts, from 1 to 1000; in sweep and scale a"
                    + " list. Default: 30.")
    private OptionTypes.Counts restart = new OptionTypes.Counts(List.of(Tuning.DEFAULT.restart()));

    @Option(
            names = "--depth",
            paramLabel = "L",
            description =
                    "pl-gmres and pl-cg: reductions in flight, from 1 to 8; in sweep and scale a list. Default: 2.")
    private OptionTypes.Counts depth = new OptionTypes.Counts(List.of(Tuning.DEFAULT.depth()));

    @Option(names = "--kernels", paramLabel = "KIND", description = "simd or scalar. Default: simd where it can run.")
    private @Nullable Kernels kernels;

    @Option(
            names = "--pin",
            paramLabel = "on|off",
            description = "Whether each rank is confined to cores of its own, on Linux. Default: on.")
    private OptionTypes.Switch pinning = OptionTypes.Switch.ON;

    @Option(
            names = "--partition",
            paramLabel = "KIND",
            description = "How the rows are shared out: rows (consecutive ones), grid (boxes), graph (parts with"
                    + " small borders), band (of a breadth-first order) or auto. Default: rows; auto for scale.")
    private @Nullable Partitioning partitioning;

    @Option(names = "--max-iterations", paramLabel = "N", description = "Of a solve. Default: 10000.")
    private int iterationLimit = StoppingSettings.DEFAULT_ITERATIONS;

    StoppingSettings goal() {
        return StoppingSettings.solve(tolerance, iterationLimit, replacement)
                .with(new Criterion(absoluteTolerance, reference == OptionTypes.Reference.FIRST_RESIDUAL, true));
    }

    static Algorithm load(Path methodFile) throws IOException {
        MethodFile loaded = MethodFile.load(methodFile);
        return Algorithm.of(loaded.name(), loaded.factory());
    }

    /** {@return the setup of a command that runs only one} */
    Settings single(Algorithm method, int ranks, Console console) {
        refuseList("--pc", preconditioners == null ? List.of() : preconditioners.values());
        refuseList("--steps", steps.values());
        refuseList("--restart", restart.values());
        refuseList("--depth", depth.values());
        return setups(List.of(method), Preconditioner.NONE, Partitioning.ROWS, console)
                .get(0)
                .withRanks(ranks);
    }

    /** {@return a setup on one rank for each method and each value of its options} One that none has gets a notice. */
    List<Settings> setups(
            List<Algorithm> methods, Preconditioner usualPreconditioner, Partitioning usualPartition, Console console) {
        List<Preconditioner> chosen = preconditioners == null ? List.of(usualPreconditioner) : preconditioners.values();
        List<Settings> setups = new ArrayList<>();
        for (Preconditioner preconditioner : chosen) {
            Dials own = new Dials(shift, dropTolerance, fill, degree).of(preconditioner, chosen);
            for (Algorithm method : methods.stream().distinct().toList()) {
                tunings(method)
                        .forEach(tuning -> setups.add(new Settings(
                                method,
                                preconditioner,
                                1,
                                own,
                                Objects.requireNonNullElse(kernels, Kernels.best()),
                                tuning,
                                pinning == OptionTypes.Switch.ON,
                                Objects.requireNonNullElse(partitioning, usualPartition),
                                new Additions(null, null, constantNullSpace))));
            }
        }
        Tuning usual = Tuning.DEFAULT;
        noteUnused(
                console,
                "--replacement",
                replacement.period() > 0
                        && !anyHas(setups, Algorithm.Trait.REPLACES)
                        && !anyHas(setups, Algorithm.Trait.USER_DEFINED));
        noteUnused(console, "--separate-norm", separateNorm && !methods.contains(Algorithm.of(Method.BICGSTAB)));
        noteUnused(console, "--three-dot-alpha", threeDotAlpha && !methods.contains(Algorithm.of(Method.P_BICGSTAB)));
        noteUnused(console, "--steps", differs(steps, usual.steps()) && !anyHas(setups, Algorithm.Trait.BLOCKS));
        noteUnused(console, "--basis", basis != usual.basis() && !anyHas(setups, Algorithm.Trait.BLOCKS));
        noteUnused(console, "--depth", differs(depth, usual.depth()) && !anyHas(setups, Algorithm.Trait.DEEP));
        noteUnused(
                console, "--restart", differs(restart, usual.restart()) && !anyHas(setups, Algorithm.Trait.RESTARTS));
        return setups;
    }

    private List<Tuning> tunings(Algorithm method) {
        List<Tuning> tunings = new ArrayList<>();
        for (int s : used(steps, method.has(Algorithm.Trait.BLOCKS))) {
            for (int m : used(restart, method.has(Algorithm.Trait.RESTARTS))) {
                for (int l : used(depth, method.has(Algorithm.Trait.DEEP))) {
                    tunings.add(new Tuning(separateNorm, threeDotAlpha, s, basis, m, l));
                }
            }
        }
        return tunings;
    }

    private static List<Integer> used(OptionTypes.Counts counts, boolean applies) {
        return applies ? counts.values() : counts.values().subList(0, 1);
    }

    private static boolean differs(OptionTypes.Counts counts, int usual) {
        return !counts.values().equals(List.of(usual));
    }

    private static void refuseList(String option, List<?> values) {
        if (values.size() > 1) {
            throw new IllegalArgumentException(option + " takes one value here; sweep and scale compare a list");
        }
    }

    private static boolean anyHas(List<Settings> setups, Algorithm.Trait trait) {
        return setups.stream().anyMatch(setup -> setup.spec().has(trait));
    }

    private static void noteUnused(Console console, String option, boolean unused) {
        if (unused) {
            console.notice(option + " has no effect on the chosen method.");
        }
    }
}
