package org.pipekrylov.internal.testbed.report;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.host.CpuList;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.SetupStatistics;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.RunNotes;

/** A run as JSON and CSV show it. Users' programs depend on these names: add to them, but never change one. */
public final class RunFields {
    private RunFields() {}

    static Fields of(Measurement run) {
        Settings settings = run.settings();
        Profile profile = run.profile();
        Fields fields = new Fields()
                .put("problem", run.solver().problem())
                .put("method", settings.method().toString())
                .put("pc", settings.preconditioner().builtIn())
                .put("status", run.status())
                .put("hint", RunNotes.hint(run))
                .put("iterations", run.result().iterations())
                .put("relative_residual", run.result().relativeResidual())
                .put("replacements", run.result().replacements())
                .put("restarts", run.result().restarts())
                .put("ranks", settings.rankCount())
                .put("kernels", settings.ranks().kernels())
                .put("pinned", run.quality().placement().pinned())
                .put("clock", run.simulated() ? "virtual" : "wall")
                .put("times_valid", run.timesValid() && !run.quality().disturbed())
                .put("warm", run.simulated() || run.quality().warm())
                .putSeconds("reduction_latency_seconds", run.machine().reductionNanos())
                .put("seconds_per_iteration", seconds(run, run::iterationNanos))
                .put("seconds_per_iteration_p25", seconds(run, () -> profile.iterationNanos(0.25)))
                .put("seconds_per_iteration_p75", seconds(run, () -> profile.iterationNanos(0.75)))
                .put("seconds_per_iteration_p99", percentile(run, profile.iterationTimes(), 99))
                .put("seconds_per_iteration_max", percentile(run, profile.iterationTimes(), 100))
                .put("seconds_per_iteration_mean", seconds(run, profile::meanIterationNanos))
                .put("model_seconds_per_iteration", run.modelNanos().orElse(Double.NaN) / 1e9)
                .put("overlap", run.overlap())
                .putSeconds("pure_reduction_seconds", run.pureNanos())
                .put("exposed_reduction_seconds", seconds(run, profile::exposedNanos))
                .put("reduction_seconds_p50", percentile(run, profile.reductionTimes(), 50))
                .put("reduction_seconds_p99", percentile(run, profile.reductionTimes(), 99))
                .put("reduction_seconds_max", percentile(run, profile.reductionTimes(), 100))
                .put("reductions_per_iteration", profile.perIteration(Counter.REDUCTIONS))
                .put("spmvs_per_iteration", profile.perIteration(Counter.SPMVS))
                .put("bytes_per_iteration", profile.bytesPerIteration())
                .putSeconds("total_seconds", profile.totalNanos());
        Phase.ALL.forEach(phase -> fields.putSeconds(phase.key() + "_seconds", profile.totalNanos(phase)));
        SetupStatistics statistics = run.solver().statistics();
        Choice choice = statistics.choice();
        return fields.put("partition", statistics.partition())
                .put("halo_entries", statistics.haloEntries())
                .put("most_neighbours", statistics.mostNeighbours())
                .putSeconds("prepare_seconds", statistics.nanos())
                .put("pc_used", run.solver().preconditioner())
                .put("pc_reason", Audience.COMMAND_LINE.read(choice.preconditionerReason()))
                .put("pc_spmvs_per_iteration", profile.perIteration(Counter.PRECONDITIONER_SPMVS))
                .put("halos_per_iteration", profile.perIteration(Counter.HALOS))
                .put("scaled_residual", run.result().scaledResidual())
                .put("warning", Audience.COMMAND_LINE.read(RunNotes.warning(run)))
                .put("transport", statistics.host().transport())
                .put("extrapolated", run.machine().extrapolates(settings.rankCount()))
                .put("scalar_fallback", profile.scalarFallback())
                .put("disturbed", run.quality().disturbed())
                .put("ranks_share_cores", RunNotes.sharesCores(run))
                .put(
                        "placement",
                        run.quality().placement().bindings().stream()
                                .map(RunFields::binding)
                                .toList());
    }

    /** {@return a run of a sweep, with its solve and its speed-ups over the first run at the same point} */
    static Fields compared(Measurement run, Measurement first) {
        return withSolve(run, first).putAll(conditions(run));
    }

    /** These come last in every kind of row, so that the columns before them keep their places. */
    private static Fields conditions(Measurement run) {
        return new Fields()
                .put("progress", run.machine().progress())
                .put("noise", run.machine().noise().any())
                .put("solve_restarts", Optional.ofNullable(run.solve()).map(solve -> solve.result()
                        .restarts()))
                .putAll(last(run, true));
    }

    /** {@return the last columns of a run by itself} On the wall clock it shows no spread. */
    static Fields alone(Measurement run) {
        return last(run, run.simulated());
    }

    private static Fields last(Measurement run, boolean uncertain) {
        Choice choice = run.solver().statistics().choice();
        return new Fields()
                .put("rank_placement", run.machine().placement())
                .put(
                        "seconds_per_iteration_uncertainty",
                        uncertain ? seconds(run, run.iteration()::uncertaintyNanos) : null)
                .put("method_used", choice.used().method().toString())
                .put("method_reason", Audience.COMMAND_LINE.read(choice.methodReason()))
                .put("options_used", Audience.COMMAND_LINE.read(choice.options()))
                .put("error_estimate", run.solveResult().accuracy().estimate());
    }

    private static Fields withSolve(Measurement run, Measurement first) {
        Optional<WholeSolve> solve = Optional.ofNullable(run.solve());
        Optional<SolveResult> result = solve.map(WholeSolve::result);
        MethodSettings method = run.settings().method();
        Fields fields = of(run).put("speedup", first.iterationNanos() / run.iterationNanos())
                .put("variant", run.label())
                .put("rows", run.solver().rows());
        MethodSettings.SIZES.forEach(size -> fields.put(
                size.jsonField(), method.takes(size) ? method.options().get(size) : null));
        return fields.put("solve_status", result.map(SolveResult::status))
                .put("solve_iterations", result.map(SolveResult::iterations))
                .put("solve_relative_residual", result.map(SolveResult::relativeResidual))
                .put("solve_seconds", solve.map(whole -> whole.time().nanos() / 1e9))
                .put(
                        "solve_uncertainty_seconds",
                        solve.map(whole -> whole.time().uncertaintyNanos() / 1e9))
                .put("solve_scaled_residual", result.map(SolveResult::scaledResidual))
                .put("solve_estimated", solve.map(WholeSolve::estimated))
                .put("solve_speedup", Series.solveSpeedUp(run, first))
                .put("parameters", method.parameters().toString());
    }

    /** {@return the same, and its speed-ups over the first run on the fewest ranks} */
    public static Fields scaled(Measurement run, Measurement first, Measurement origin) {
        return withSolve(run, first)
                .put("scaling_speedup", origin.iterationNanos() / run.iterationNanos())
                .put("solve_scaling_speedup", Series.solveSpeedUp(run, origin))
                .putAll(conditions(run));
    }

    /** {@return what all runs of a command have in common} */
    static Fields settings(Measurement run) {
        Machine machine = run.machine();
        LogGp link = machine.link();

        Host host = run.host();
        boolean mpi = run.overMpi();
        Hardware hardware = machine.hardware();
        return new Fields()
                .put("problem", run.solver().problem())
                .put("rows", run.solver().rows())
                .put("entries", run.solver().entries())
                .put("pc", run.settings().preconditioner().toString())
                .putAll(options(
                        PreconditionerSettings.allOptions(),
                        run.settings().preconditioner().options()))
                .put("partition", run.settings().ranks().partitioning())
                .put("rtol", run.stopping().tolerance())
                .put("atol", run.stopping().absoluteTolerance())
                .put("relative_to", run.stopping().reference())
                .put("constant_null_space", run.settings().constantNullSpace())
                .put(
                        "max_iterations",
                        run.solve() != null
                                ? (Integer) run.solve().stopping().iterations()
                                : run.timed() ? null : (Integer) run.stopping().iterations())
                .put("restarts_allowed", run.settings().stopping().mode() != StoppingSettings.Mode.SINGLE_CYCLE)
                .put("replacement", run.stopping().replacement().toString())
                .putAll(options(MethodSettings.OPTIONS, run.settings().method().options()))
                .put("parameters", run.settings().method().parameters().toString())
                .put("clock", machine.simulated() ? "virtual" : "wall")
                .put("rank_bandwidth_bytes_per_second", machine.rankBandwidth())
                .put("node_bandwidth_bytes_per_second", nodeBandwidth(machine.hierarchy()))
                .put("fabric", machine.fabric())
                .putSeconds("latency_seconds", link.oneWayNanos())
                .putSeconds("overhead_seconds", link.overheadNanos())
                .putSeconds("gap_seconds", link.gapNanos())
                .putSeconds("seconds_per_byte", link.nanosPerByte())
                .put("ranks_per_node", machine.ranksPerNode())
                .put("rank_placement", machine.placement())
                .put("progress", machine.progress())
                .putSeconds("jitter_seconds", machine.noise().jitterNanos())
                .put("interrupts_per_second", machine.noise().interruptionsPerSecond())
                .putSeconds("interrupt_seconds", machine.noise().interruptionNanos())
                .put("seed", machine.noise().seed())
                .put("mpi_library", host.mpiLibrary())
                .put("nodes", mpi ? host.nodes() : null)
                .put("mpi_sums_gathered", mpi ? host.gathersSums() : null)
                .put("calibrated_on", hardware == null ? null : hardware.description());
    }

    /** {@return the top-level object of a command with several runs} */
    public static Fields several(List<Fields> runs, Fields settings) {
        return new Fields().put("runs", runs).put("settings", settings);
    }

    /** Returns that of a whole node, or of the one node that holds all ranks. */
    private static Optional<Double> nodeBandwidth(Hierarchy hierarchy) {
        return Stream.of(hierarchy.network(), hierarchy.levels().get(hierarchy.node()))
                .flatMap(level -> Stream.ofNullable(level.memory()))
                .map(Rates::bytesPerSecond)
                .findFirst();
    }

    private static Fields options(List<Option<?>> options, OptionValues values) {
        Fields fields = new Fields();
        options.forEach(option -> fields.put(option.jsonField(), values.get(option)));
        return fields;
    }

    private static Fields binding(Placement.Binding binding) {
        return new Fields()
                .put("cpus", CpuList.format(binding.cpus()))
                .put("sockets", binding.sockets())
                .put("numa_nodes", binding.nodes());
    }

    private static @Nullable Double seconds(Measurement run, DoubleSupplier nanos) {
        return run.profile().iterations() == 0 ? null : nanos.getAsDouble() / 1e9;
    }

    private static @Nullable Double percentile(Measurement run, Histogram times, double percentile) {
        return seconds(run, () -> (double) times.getValueAtPercentile(percentile));
    }
}
