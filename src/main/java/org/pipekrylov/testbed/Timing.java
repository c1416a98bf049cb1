package org.pipekrylov.testbed;

import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.value.Status;

/**
 * One solver at one latency. Times within a solve are means over the ranks, and do not include the set-up. Immutable.
 */
public final class Timing {
    private final Measurement run;
    private final @Nullable WholeSolve solve;

    Timing(Measurement run) {
        this.run = run;
        this.solve = run.solve();
    }

    /** {@return the method's name, with the options that tell it from the others of a sweep} */
    public String label() {
        return run.label();
    }

    /** {@return the number of ranks} */
    public int ranks() {
        return run.ranks();
    }

    /** {@return what was added to each whole reduction} */
    public double reductionLatencyNanos() {
        return run.machine().reductionNanos();
    }

    /** {@return whether the times are those of the virtual clock} */
    public boolean simulated() {
        return run.simulated();
    }

    /**
     * {@return whether the times can be trusted} They cannot if ranks had no core each, or something else used those.
     */
    public boolean valid() {
        return run.timesValid() && !run.quality().disturbed();
    }

    /** {@return how the solve ended} Iterations that were only timed end in {@link Status#ITERATION_LIMIT}. */
    public Status status() {
        return run.solveResult().status();
    }

    /** {@return the iterations of the solve} */
    public int iterations() {
        return run.solveResult().iterations();
    }

    /** {@return the true residual of the solve, over the norm of b} */
    public double relativeResidual() {
        return run.solveResult().relativeResidual();
    }

    /** {@return the real time of the set-up, in which a JVM's first large solver may wait for the JIT} */
    public double prepareNanos() {
        return run.solver().statistics().nanos();
    }

    /** {@return the time of the solve, with its start, restarts and checks} */
    public double solveNanos() {
        return solve != null ? solve.time().nanos() : run.profile().totalNanos();
    }

    /**
     * {@return whether a sweep worked that out from a solve without latency, since a real one would have taken long}
     */
    public boolean estimated() {
        return solve != null && solve.estimated();
    }

    /** {@return the time of a solve that went to products with the matrix, or your own operator} */
    public double productNanos() {
        return nanosIn(Phase.SPMV);
    }

    /** {@return the time of a solve that went to the preconditioner} */
    public double preconditionerNanos() {
        return nanosIn(Phase.PRECONDITIONER);
    }

    /** {@return the time of a solve that went to vector passes} */
    public double vectorNanos() {
        return nanosIn(Phase.VECTOR);
    }

    /** {@return the time of a solve that went to exchanges with neighbours} */
    public double haloNanos() {
        return nanosIn(Phase.HALO);
    }

    /** {@return the time of a solve that went to waiting for reductions that were under way} */
    public double exposedNanos() {
        return nanosIn(Phase.EXPOSED);
    }

    /** {@return the time of a solve that went to waiting for a late rank to post a reduction} */
    public double imbalanceNanos() {
        return nanosIn(Phase.IMBALANCE);
    }

    /** {@return the time of a solve that went to starts, replacements and checks} */
    public double upkeepNanos() {
        return nanosIn(Phase.UPKEEP);
    }

    /** {@return the median time of an iteration, or 0 if there was none} */
    public double iterationNanos() {
        return run.iterationNanos();
    }

    /** {@return the share of a reduction's time that was hidden, unless there was nothing to hide} */
    public OptionalDouble overlap() {
        return run.overlap();
    }

    /** {@return the reductions counted in an iteration} */
    public double reductionsPerIteration() {
        return run.profile().perIteration(Counter.REDUCTIONS);
    }

    /** {@return how many iterations took each time in nanoseconds, to three digits} */
    public SortedMap<Long, Long> iterationHistogram() {
        return counts(run.profile().iterationTimes());
    }

    /**
     * {@return the same, to two digits, for the time from a reduction's last posting until each rank had its result}
     */
    public SortedMap<Long, Long> reductionHistogram() {
        return counts(run.profile().reductionTimes());
    }

    /** {@return its main figures, for people} Their form may change. */
    @Override
    public String toString() {
        String times = !run.timesValid()
                ? "times void"
                : Format.time(solveNanos()) + (estimated() ? " (estimated)" : "") + " in all, "
                        + Format.time(iterationNanos()) + " an iteration, overlap "
                        + Format.optional(overlap(), Format::ratio)
                        + (simulated() ? ", simulated" : valid() ? "" : ", disturbed");
        return label() + " on " + Format.counted(ranks(), "rank") + ", " + Format.time(reductionLatencyNanos())
                + " added: " + (solve == null ? run.status() : status()) + ", "
                + Format.counted(iterations(), "iteration")
                + ", " + times;
    }

    private double nanosIn(Phase phase) {
        return solve != null
                ? solve.phaseNanos().get(phase.ordinal())
                : run.profile().totalNanos(phase);
    }

    private static SortedMap<Long, Long> counts(Histogram times) {
        SortedMap<Long, Long> counts = new TreeMap<>();
        times.copy()
                .recordedValues()
                .forEach(step -> counts.put(step.getValueIteratedTo(), step.getCountAtValueIteratedTo()));
        return counts;
    }
}
