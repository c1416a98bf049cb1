package org.pipekrylov.internal.report;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.engine.Hints;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.experiment.Measurement;
import org.pipekrylov.internal.experiment.Problem;
import org.pipekrylov.internal.fabric.LogGp;
import org.pipekrylov.internal.fabric.Network;
import org.pipekrylov.internal.fabric.WorkCost;
import org.pipekrylov.internal.host.CpuList;
import org.pipekrylov.internal.host.Placement;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.measure.Profile;
import org.pipekrylov.internal.method.Tuning;

/** A run as JSON and CSV show it. Users' programs depend on these names: add to them, but never change one. */
final class RunFields {
    private RunFields() {}

    static Fields of(Problem problem, Measurement run) {
        Setup setup = run.setup();
        Profile profile = run.profile();
        Fields fields = new Fields()
                .put("problem", problem.name())
                .put("method", setup.method())
                .put("pc", setup.preconditioner())
                .put("status", run.status())
                .put("hint", run.timed() ? "" : Hints.of(run.outcome(), setup, run.goal()))
                .put("iterations", run.outcome().iterations())
                .put("relative_residual", run.outcome().relativeResidual())
                .put("replacements", run.outcome().replacements())
                .put("restarts", run.outcome().restarts())
                .put("ranks", setup.ranks())
                .put("kernels", setup.kernels())
                .put("pinned", run.quality().placement().pinned())
                .put("clock", run.conditions().simulated() ? "virtual" : "wall")
                .put("times_valid", run.timesValid() && !run.quality().disturbed())
                .put("warm", run.conditions().simulated() || run.quality().warm())
                .putSeconds("reduction_latency_seconds", run.network().reductionNanos())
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
                .put("reductions_per_iteration", profile.perIteration(Count.REDUCTIONS))
                .put("spmvs_per_iteration", profile.perIteration(Count.SPMVS))
                .put("bytes_per_iteration", profile.bytesPerIteration())
                .putSeconds("total_seconds", profile.totalNanos());
        Phase.ALL.forEach(phase -> fields.putSeconds(phase.key() + "_seconds", profile.totalNanos(phase)));
        return fields.put("disturbed", run.quality().disturbed())
                .put("ranks_share_cores", Circumstances.sharesCores(run))
                .put(
                        "placement",
                        run.quality().placement().seats().stream()
                                .map(RunFields::seat)
                                .toList());
    }

    /** {@return what all runs of a command have in common} */
    static Fields settings(Problem problem, Measurement run) {
        Tuning tuning = run.setup().tuning();
        Network network = run.network();
        LogGp link = network.link();
        WorkCost cost = run.conditions().virtualCost();
        return new Fields()
                .put("problem", problem.name())
                .put("rows", problem.matrix().rows())
                .put("entries", problem.matrix().entries())
                .put("pc", run.setup().preconditioner())
                .put("shift", run.setup().shift())
                .put("rtol", run.goal().tolerance())
                .put("max_iterations", run.timed() ? null : run.goal().iterations())
                .put("replacement", run.goal().replacement().toString())
                .put("separate_norm", tuning.separateNorm())
                .put("three_dot_alpha", tuning.threeDotAlpha())
                .put("steps", tuning.steps())
                .put("basis", tuning.basis())
                .put("restart", tuning.restart())
                .put("depth", tuning.depth())
                .put("clock", cost == null ? "wall" : "virtual")
                .put("rank_bandwidth_bytes_per_second", cost == null || cost.calibrated() ? null : 1e9 / cost.vector())
                .put("fabric", network.name())
                .putSeconds("latency_seconds", link.oneWayNanos())
                .putSeconds("overhead_seconds", link.overheadNanos())
                .putSeconds("gap_seconds", link.gapNanos())
                .putSeconds("seconds_per_byte", link.nanosPerByte())
                .put("ranks_per_node", network.ranksPerNode())
                .put("progress", network.progress())
                .putSeconds("jitter_seconds", network.noise().jitterNanos())
                .put("interrupts_per_second", network.noise().interruptionsPerSecond())
                .putSeconds("interrupt_seconds", network.noise().interruptionNanos())
                .put("seed", network.noise().seed());
    }

    /** {@return the top-level object of a command with several runs} */
    static Fields several(List<Fields> runs, Fields settings) {
        return new Fields().put("runs", runs).put("settings", settings);
    }

    private static Fields seat(Placement.Seat seat) {
        return new Fields()
                .put("cpus", CpuList.format(seat.cpus()))
                .put("sockets", seat.sockets())
                .put("numa_nodes", seat.nodes());
    }

    private static @Nullable Double seconds(Measurement run, DoubleSupplier nanos) {
        return run.profile().iterations() == 0 ? null : nanos.getAsDouble() / 1e9;
    }

    private static @Nullable Double percentile(Measurement run, Histogram times, double percentile) {
        return seconds(run, () -> (double) times.getValueAtPercentile(percentile));
    }
}
