package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.host.AllocatedBytes;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.engine.Hints;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.experiment.HaloAdvice;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.VirtualClock;

/** Says what a reader must know before trusting some runs. */
public final class RunNotes {

    private static final double CLOSE_FIT = 0.03;

    private RunNotes() {}

    /** {@return the reasons to doubt some runs' solutions and times, marked for an {@link Audience}} */
    public static List<String> warnings(List<Measurement> runs) {
        List<Measurement> wall = runs.stream().filter(run -> !run.simulated()).toList();
        List<String> warnings = new ArrayList<>(runs.stream()
                .map(RunNotes::warning)
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList());
        runs.stream()
                .map(Measurement::host)
                .flatMap(host -> host.warning().stream())
                .findFirst()
                .ifPresent(warnings::add);
        runs.stream()
                .flatMap(run -> aboutText(run.settings()).stream())
                .distinct()
                .forEach(warnings::add);
        boolean mpi = runs.stream().anyMatch(Measurement::overMpi);
        if (mpi && wall.stream().anyMatch(run -> !run.timesValid())) {
            warnings.add("Times are void, since the processes do not have a core each. The arithmetic is unaffected.");
        } else if (wall.stream().anyMatch(run -> !run.timesValid())) {
            warnings.add("Times are void with more ranks than the " + Format.counted(Cores.available(), "core")
                    + " here. The arithmetic is unaffected; {--clock virtual} gives times.");
        } else if (wall.stream()
                .anyMatch(run -> run.settings().ranks().pinning()
                        && !run.quality().placement().pinned())) {
            warnings.add((mpi
                            ? "The processes are not bound to cores of their own (mpirun --bind-to core)"
                            : "Ranks could not be pinned to cores on this system")
                    + ", so times may vary more.");
        }
        if (wall.stream().anyMatch(RunNotes::sharesCores)) {
            warnings.add("With more ranks than the " + Format.counted(Cores.physical(), "physical core")
                    + " here, some ranks share one, and slow each other down even while they wait.");
        }
        wall.stream()
                .map(Measurement::quality)
                .filter(Measurement.Quality::disturbed)
                .mapToDouble(Measurement.Quality::coreShare)
                .min()
                .ifPresent(share -> warnings.add("Something else was using the cores: a rank had its own for only "
                        + Format.percent(share) + " of the time, so times are disturbed."));
        if (wall.stream().anyMatch(run -> run.timed() && !run.quality().warm())) {
            warnings.add("The JIT had not settled when the warm-up gave up, so times may be too long.");
        }
        if (!wall.isEmpty() && Host.mayHaveMovedArraysBetweenNodes()) {
            warnings.add("A garbage collection may have moved the ranks' arrays off their own NUMA nodes. That is"
                    + " avoided if each"
                    + " node's share of the young generation (-Xmn) holds all that its ranks allocate.");
        }
        List<String> scalar = runs.stream()
                .filter(RunNotes::slowedByScalarKernels)
                .map(Measurement::label)
                .distinct()
                .toList();
        if (!scalar.isEmpty()) {
            String cause = AllocatedBytes.exact()
                    ? "The JIT did not compile some SIMD kernels"
                    : "This JVM gives no way to tell when SIMD kernels are compiled";
            warnings.add(cause + ", so " + String.join(", ", scalar)
                    + " ran on slower scalar ones, in whole or in part. The arithmetic is unaffected.");
        }
        if (!runs.isEmpty()) {
            Kernels.obstacle().ifPresent(why -> warnings.add("Running on slower scalar kernels: " + why + "."));
        }
        return warnings;
    }

    /** A stated bandwidth or a machine file gives times that do not depend on the kernels here. */
    private static boolean slowedByScalarKernels(Measurement run) {
        return run.profile().scalarFallback()
                && (!run.simulated() || run.machine().calibratesHere());
    }

    /** {@return what to try after a run, or an empty string} */
    public static String hint(Measurement run) {
        return run.timed()
                ? ""
                : Audience.COMMAND_LINE.read(Hints.of(
                        run.result(),
                        run.settings(),
                        run.stopping(),
                        run.solver().entries()));
    }

    /** {@return why the solution of a run may not be what its user expects, or an empty string} */
    public static String warning(Measurement run) {
        return Hints.warning(run.solveResult());
    }

    public static String tolerance(StoppingSettings stopping) {
        return Format.scientific(stopping.tolerance())
                + (stopping.reference() == StoppingSettings.Reference.FIRST_RESIDUAL ? " of the first residual" : "")
                + (stopping.absoluteTolerance() > 0
                        ? ", or " + Format.scientific(stopping.absoluteTolerance()) + " absolute"
                        : "");
    }

    /** {@return a sentence that names the solvers whose solves were restarted, if there are any} */
    public static List<String> restarts(List<Measurement> runs) {
        List<String> labels = runs.stream()
                .filter(run -> run.solve() != null && run.solveResult().restarts() > 0)
                // An automatic solve restarts to change its choice, which the report tells apart.
                .filter(run -> !run.settings().automatic())
                .map(Measurement::label)
                .distinct()
                .toList();
        return labels.isEmpty()
                ? List.of()
                : List.of(Format.listed(labels) + (labels.size() == 1 ? " was" : " were")
                        + " restarted from the true residual, which hides what rounding does to a method. To compare"
                        + " accuracy, give --restarts off.");
    }

    /** {@return the largest share by which the model misses the time of an iteration, or NaN if there is none} */
    static double modelMiss(List<Measurement> runs) {
        return runs.stream()
                .flatMapToDouble(
                        run -> run.modelNanos().stream().map(model -> Math.abs(model / run.iterationNanos() - 1)))
                .max()
                .orElse(Double.NaN);
    }

    /** {@return what a comparison of these methods by their iterations leaves out} */
    public static List<String> caveats(List<Measurement> runs) {
        List<MethodSettings> methods =
                runs.stream().map(run -> run.settings().method()).toList();
        List<String> caveats = new ArrayList<>();
        Machine machine = runs.get(0).machine();
        if (runs.stream().anyMatch(run -> machine.extrapolates(run.ranks()))) {
            int most = runs.stream().mapToInt(Measurement::ranks).max().orElseThrow();
            caveats.add("Times on more than " + Format.counted(machine.knownRanks(), "rank")
                    + " are EXTRAPOLATED. That part of their uncertainty is taken to grow with each doubling,"
                    + " to " + Format.percent(VirtualClock.uncertaintyOfFile(machine, most)) + " on " + most + ".");
            if (!machine.hierarchy().linksNodes() && most > machine.ranksPerNode()) {
                caveats.add("The machine has no link between nodes, so a message between nodes costs what one within a"
                        + " node does; --fabric gives a link.");
            }
        }
        if (runs.stream().anyMatch(run -> run.overMpi() && !run.profile().mostlyBlocked())) {
            caveats.add("MPI does not tell when a reduction is done, so one counts as in flight until its rank sees"
                    + " that. The model leaves out the time that a rank spends inside MPI on a reduction that it"
                    + " hides.");
        }
        if (machine.rankBandwidth().isPresent() && methods.stream().distinct().count() > 1) {
            caveats.add("A stated bandwidth charges all bytes alike. --machine classroom has a rate for each"
                    + " kind of work.");
        }
        if (machine.hierarchy().limitsMemory() && !machine.hierarchy().hasCaches()) {
            caveats.add(
                    "This machine has no cache, so every byte counts against its memory's bandwidth. The uncertainty"
                            + " shows what a usual cache would change; the levels of a machine file can state one.");
        }
        double miss = modelMiss(runs);
        if (machine.simulated() && miss > CLOSE_FIT) {
            caveats.add("The model is off by up to " + Format.percent(miss) + " here. It follows the busiest rank"
                    + " alone, and leaves out how noise, queues, unequal messages and late ranks shift the others.");
        }
        if (methods.stream().anyMatch(method -> method.restarts())) {
            caveats.add("A GMRES restart takes further products and reductions, which are not hidden. The counts, the"
                    + " overlap and the model leave them out; the mean time and the solve include them.");
        }
        if (runs.get(0).solve() == null
                && methods.stream().map(MethodSettings::family).distinct().count() > 1) {
            caveats.add("These methods may be of different families, and need different numbers of iterations, so the"
                    + " faster iteration need not be the faster solve.");
        }
        return caveats;
    }

    /**
     * {@return what the automatic preconditioner came to in some runs, and why} If that differs, each names its runs.
     */
    public static List<String> choices(List<Measurement> runs) {
        return Stream.concat(
                        choices(runs, "method", Choice::methodReason).stream(),
                        choices(runs, "preconditioner", Choice::preconditionerReason).stream())
                .toList();
    }

    private static List<String> choices(List<Measurement> runs, String part, Function<Choice, String> reasons) {
        Map<String, Set<String>> solversByReason = new LinkedHashMap<>();
        for (Measurement run : runs) {
            String why = Audience.COMMAND_LINE.read(
                    reasons.apply(run.solver().statistics().choice()));
            int ranks = run.settings().rankCount();
            if (!why.isEmpty()) {
                solversByReason
                        .computeIfAbsent(why, reason -> new LinkedHashSet<>())
                        .add(run.solver().label() + " on " + ranks + (ranks == 1 ? " rank" : " ranks"));
            }
        }
        String chosen = "The " + part + " was chosen automatically";
        if (solversByReason.size() <= 1) {
            return solversByReason.keySet().stream()
                    .map(reason -> chosen + ". " + reason)
                    .toList();
        }
        return Stream.concat(
                        Stream.of(chosen + ", and not alike for all, so these times compare " + part + "s too."),
                        solversByReason.entrySet().stream()
                                .map(each -> "For " + String.join(", ", each.getValue()) + ": " + each.getKey()))
                .toList();
    }

    /** {@return whether ranks ran side by side on the hardware threads of one physical core} */
    public static boolean sharesCores(Measurement run) {
        Host host = run.host();
        // A bound process sees only its own cores.
        int here = run.quality().placement().pinned()
                ? run.ranks() / host.nodeOfProcess().size()
                : Collections.frequency(host.nodeOfRank(run.ranks()), 0);
        return run.quality().coreEach() && here > Cores.physical();
    }

    public static String advice(HaloAdvice advice) {
        return "Consecutive rows make a halo of " + Format.count(advice.entries()) + " entries; --partition "
                + advice.better()
                + (advice.betterEntries().isPresent()
                        ? " makes one of " + Format.count(advice.betterEntries().getAsLong()) + "."
                        : " may make a far smaller one.");
    }

    /** Returns what is amiss with a method's text, though it runs. */
    private static List<String> aboutText(Settings settings) {
        List<String> faults = new ArrayList<>();
        MethodSettings method = settings.method();
        if (method.has(Algorithm.Trait.UNPRECONDITIONED)
                && settings.preconditioner().present()) {
            faults.add(method + " never applies M, so it ran without the preconditioner.");
        }
        if (method.has(Algorithm.Trait.MISTAKES_RESIDUAL)) {
            faults.add(Hints.mistakenResidual(method.toString()));
        }
        return faults;
    }
}
