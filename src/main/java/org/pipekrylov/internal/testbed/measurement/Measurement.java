package org.pipekrylov.internal.testbed.measurement;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Transport;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Status;

/**
 * One method on one machine, measured.
 *
 * @param baseline the run from which the model takes the cost of work
 * @param pureNanos G, the time of a reduction that is awaited at once
 * @param uncertainty that of the time of an iteration
 * @param solve the whole solve, where the run itself only timed iterations and solves were not skipped
 */
public record Measurement(
        MeasuredSolver solver,
        StoppingSettings stopping,
        Machine machine,
        SolveResult result,
        Profile profile,
        Profile baseline,
        double pureNanos,
        Uncertainty uncertainty,
        Quality quality,
        @Nullable WholeSolve solve) {
    /** A reduction through real rings that takes less than this is all overhead, which nothing can hide. */
    private static final double WORTH_HIDING_NANOS = 2_000;

    /**
     * How far wall times can be trusted.
     *
     * @param coreShare of the time, for which the least fortunate rank was running; 1 if that was not watched
     */
    public record Quality(Placement placement, boolean coreEach, boolean warm, double coreShare) {
        /** A rank that ran for less than this share of the time was competing for its core. */
        public static final double UNDISTURBED = 0.85;

        public boolean disturbed() {
            return coreEach && coreShare < UNDISTURBED;
        }
    }

    /** Pools timed batches. Its model is its own work until {@link #withBaseline} gives another. */
    public static Measurement of(
            Processes processes,
            MeasuredSolver solver,
            StoppingSettings stopping,
            Machine machine,
            List<Recording> runs,
            double pureNanos,
            boolean warm) {
        Profile profile = Profile.pooled(runs.stream().map(Recording::profile).toList());
        SolveResult all =
                SolveResult.ofTimedRuns(runs.stream().map(Recording::result).toList());
        Quality quality = new Quality(
                runs.stream().allMatch(run -> run.placement().pinned())
                        ? runs.get(0).placement()
                        : Placement.NONE,
                runs.stream().allMatch(Recording::coreEach),
                warm,
                processes.min(Samples.median(
                        runs.stream().mapToDouble(run -> run.coreShare(0)).toArray())));
        Uncertainty uncertainty = iterationOf(runs).parts();
        return new Measurement(
                solver,
                stopping.timed(all.iterations()),
                machine,
                all,
                profile,
                profile,
                pureNanos,
                uncertainty,
                quality,
                null);
    }

    /** {@return the time of an iteration, as it varies from batch to batch} */
    public static Estimate iterationOf(List<Recording> batches) {
        return Estimate.of(batches.stream()
                .mapToDouble(batch -> batch.profile().iterationNanos(0.5))
                .toArray());
    }

    /** Measures one run, in which a rank may have gone without its core for some time that is no disturbance. */
    public static Measurement of(SolverBench bench, String label, Clock clock, Recording run, double excusedNanos) {
        Profile profile = run.profile();
        Quality quality = new Quality(
                run.placement(),
                run.coreEach(),
                bench.warm(),
                bench.problem().processes().min(run.coreShare(excusedNanos)));
        return new Measurement(
                bench.measuredSolver().labelled(label, ""),
                bench.stopping(),
                clock.machine(),
                run.result(),
                profile,
                profile,
                clock.pureReductionNanos(bench, profile),
                clock.uncertainty(run),
                quality,
                null);
    }

    public Measurement withBaseline(Profile other) {
        return new Measurement(
                solver, stopping, machine, result, profile, other, pureNanos, uncertainty, quality, solve);
    }

    public Measurement withSolve(@Nullable WholeSolve whole) {
        return new Measurement(
                solver, stopping, machine, result, profile, baseline, pureNanos, uncertainty, quality, whole);
    }

    public Measurement with(Uncertainty other) {
        return new Measurement(solver, stopping, machine, result, profile, baseline, pureNanos, other, quality, solve);
    }

    /** {@return this, for a comparison with other solvers on its own machine alone} */
    public Measurement withoutCondition() {
        return new Measurement(
                solver.labelled(solver.label(), ""),
                stopping,
                machine,
                result,
                profile,
                baseline,
                pureNanos,
                uncertainty,
                quality,
                solve);
    }

    public Settings settings() {
        return solver.settings();
    }

    public String label() {
        return solver.variant();
    }

    public int ranks() {
        return settings().rankCount();
    }

    public boolean simulated() {
        return machine.simulated();
    }

    /** {@return whether the run did what was asked: converged, or took the iterations that it was to time} */
    public boolean succeeded() {
        return solve != null ? solve.converged() : timed() || result.converged();
    }

    /** {@return whether the time that counts for it was worked out, and not measured} */
    public boolean estimated() {
        return solve != null && solve.estimated() && score().isPresent();
    }

    /** {@return this process's rows of it} */
    public double[] solution() {
        return result.solution();
    }

    public Host host() {
        return solver.statistics().host();
    }

    public boolean overMpi() {
        return host().transport() == Transport.MPI;
    }

    /** {@return the whole solve, which there must be} */
    public WholeSolve wholeSolve() {
        return Objects.requireNonNull(solve);
    }

    /** {@return that of the whole solve if there is one, and else that of the run} */
    public SolveResult solveResult() {
        return solve != null ? solve.result() : result;
    }

    public Estimate iteration() {
        return new Estimate(iterationNanos(), uncertainty);
    }

    /** {@return the time that a verdict rests on: the solve's if it converged, or an iteration's if it was skipped} */
    public Optional<Estimate> score() {
        if (!timesValid() || (solve != null && !solve.converged())) {
            return Optional.empty();
        }
        return Optional.of(solve == null ? iteration() : solve.time());
    }

    /** {@return whether the run took all the iterations that it was to time} */
    public boolean timed() {
        return stopping.mode() == StoppingSettings.Mode.TIMED && result.status() == Status.ITERATION_LIMIT;
    }

    public String status() {
        return timed() ? "timed" : result.status().toString();
    }

    /** {@return whether the times mean anything} */
    public boolean timesValid() {
        return machine.simulated() || quality.coreEach;
    }

    /** {@return the median time of an iteration} */
    public double iterationNanos() {
        return profile.iterationNanos(0.5);
    }

    public OptionalDouble modelNanos() {
        return timesValid() && profile.iterations() > 0
                ? OptionalDouble.of(new CostModel(solver.used(), machine, pureNanos).iterationNanos(baseline))
                : OptionalDouble.empty();
    }

    /**
     * {@return the share of a reduction's time that was hidden, or nothing where there was nothing to hide} No more is
     * hidden than the time spent on other things: when ranks post unevenly, a reduction can end sooner after the last
     * posting than a pure one takes, and a blocking method has earned no credit for that.
     */
    public OptionalDouble overlap() {
        boolean injected = machine.reductionNanos() > 0 || (settings().rankCount() > 1 && machine.delaysMessages());
        boolean worthHiding = injected || (quality.warm && pureNanos >= WORTH_HIDING_NANOS);
        return worthHiding && timesValid() && profile.iterations() > 0 && pureNanos > 0
                ? OptionalDouble.of(
                        Math.max(0, Math.min(pureNanos - profile.exposedNanos(), profile.elsewhereNanos())) / pureNanos)
                : OptionalDouble.empty();
    }
}
