package org.pipekrylov.internal.fabric.measure;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.HdrHistogram.Histogram;

/**
 * The records of all ranks, merged, of one run or of several with the same settings. Medians are over the latest
 * samples that each run kept; totals, counts and histograms cover everything.
 */
public final class Profile {
    private final double[] totalNanos = new double[Phase.COUNT];
    private final double[] counts = new double[Counter.COUNT];
    private final double[][] phaseSamples = new double[Phase.COUNT][0];
    private final Histogram reductionTimes = new Histogram(2);
    private final Histogram iterationTimes = new Histogram(3);
    private double[] iterationSamples = {};
    private double[] exposedSamples = {};
    private double[] elsewhereSamples = {};
    private List<Schedule> schedules = List.of();
    private List<Trace> traces = List.of();
    private boolean scalarFallback;
    private long iterations;
    private double iterationNanos;

    private Profile() {}

    /** Merges the ranks of a run for which it is known how much each reduction has added to its time. */
    public static Profile of(List<Recorder> ranks, double exposedNanos) {
        Profile profile = of(ranks);
        profile.exposedSamples = new double[] {exposedNanos};
        return profile;
    }

    /** Merges the ranks of one run. */
    public static Profile of(List<Recorder> ranks) {
        Profile profile = new Profile();
        Recorder first = ranks.get(0);
        Recorder busiest = first;
        double mostWork = 0;
        Set<Histogram> histograms = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Recorder rank : ranks) {
            addTo(profile.totalNanos, rank.totalNanos, 1.0 / ranks.size());
            if (rank.reductionTimes != null && histograms.add(rank.reductionTimes)) {
                profile.reductionTimes.add(rank.reductionTimes);
            }
            profile.scalarFallback |= rank.totalCounts[Counter.SCALAR_FALLBACKS.ordinal()] > 0;
            double work = 0;
            for (Phase phase : Phase.WORK) {
                work += rank.totalNanos[phase.ordinal()];
            }
            if (work > mostWork) {
                mostWork = work;
                busiest = rank;
            }
        }
        for (int phase = 0; phase < Phase.COUNT; phase++) {
            profile.phaseSamples[phase] = busiest.phaseSamples[phase].kept();
        }
        profile.schedules = List.of(busiest.schedule());
        profile.exposedSamples = exposedSamples(ranks);
        profile.elsewhereSamples = largest(ranks, rank -> rank.elsewhereSamples);
        addTo(profile.counts, busiest.totalCounts, 1);
        profile.iterationSamples = first.iterationSamples.kept();
        if (first.iterationTimes != null) {
            profile.iterationTimes.add(first.iterationTimes);
        }
        profile.iterations = first.iterations;
        profile.iterationNanos = first.iterationNanos;
        profile.traces = ranks.stream().map(Recorder::trace).toList();
        return profile;
    }

    /** {@return for each reduction of a run, by how much it held up the rank that was furthest behind} */
    public static double[] exposedSamples(List<Recorder> ranks) {
        double[] exposed = largest(ranks, rank -> rank.waitEnds);
        addTo(exposed, largest(ranks, rank -> rank.waitStarts), -1);
        return exposed;
    }

    /** Pools runs. The trace is that of the run whose median iteration is the middle one. */
    public static Profile pooled(List<Profile> runs) {
        Profile profile = new Profile();
        for (Profile run : runs) {
            addTo(profile.totalNanos, run.totalNanos, 1);
            addTo(profile.counts, run.counts, 1);
            for (int phase = 0; phase < Phase.COUNT; phase++) {
                profile.phaseSamples[phase] = joined(profile.phaseSamples[phase], run.phaseSamples[phase]);
            }
            profile.iterationSamples = joined(profile.iterationSamples, run.iterationSamples);
            profile.exposedSamples = joined(profile.exposedSamples, run.exposedSamples);
            profile.elsewhereSamples = joined(profile.elsewhereSamples, run.elsewhereSamples);
            profile.reductionTimes.add(run.reductionTimes);
            profile.iterationTimes.add(run.iterationTimes);
            profile.scalarFallback |= run.scalarFallback;
            profile.iterations += run.iterations;
            profile.iterationNanos += run.iterationNanos;
        }
        profile.schedules = runs.stream().flatMap(run -> run.schedules.stream()).toList();
        profile.traces = runs.stream()
                .sorted((a, b) -> Double.compare(a.iterationNanos(0.5), b.iterationNanos(0.5)))
                .toList()
                .get(runs.size() / 2)
                .traces;
        return profile;
    }

    public long iterations() {
        return iterations;
    }

    /** {@return a quantile of the time of an iteration} */
    public double iterationNanos(double fraction) {
        return Samples.quantile(iterationSamples, fraction);
    }

    public double meanIterationNanos() {
        return perIteration(iterationNanos);
    }

    /** {@return the median time of a phase in an iteration, on the rank with the most work} */
    public double phaseNanos(Phase phase) {
        return Samples.median(phaseSamples[phase.ordinal()]);
    }

    /** {@return all the time spent in a phase, as a mean over the ranks} */
    public double totalNanos(Phase phase) {
        return totalNanos[phase.ordinal()];
    }

    /** {@return the time of the whole run, starts and checks included} */
    public double totalNanos() {
        return Arrays.stream(totalNanos).sum();
    }

    /** {@return what a typical reduction adds to the time of the run} */
    public double exposedNanos() {
        return Samples.median(exposedSamples);
    }

    /** {@return the median over reductions of the longest time between begin and end that went to other things} */
    public double elsewhereNanos() {
        return Samples.median(elsewhereSamples);
    }

    /** {@return a count for one iteration, on the rank with the most work} */
    public double perIteration(Counter what) {
        return perIteration(counts[what.ordinal()]);
    }

    /** {@return whether any rank ran a scalar kernel because the SIMD one was never compiled} */
    public boolean scalarFallback() {
        return scalarFallback;
    }

    /** {@return whether most reductions in the iterations were blocking ones} */
    public boolean mostlyBlocked() {
        return 2 * perIteration(Counter.BLOCKING_REDUCTIONS) > perIteration(Counter.REDUCTIONS);
    }

    /** {@return the bytes that all phases of one iteration touch, on the rank with the most work} */
    public double bytesPerIteration() {
        return Phase.WORK.stream()
                .mapToDouble(phase -> perIteration(Counter.bytesOf(phase)))
                .sum();
    }

    /** {@return the times from the last posting of a reduction until its result was available, on each rank} */
    public Histogram reductionTimes() {
        return reductionTimes;
    }

    public Histogram iterationTimes() {
        return iterationTimes;
    }

    /** {@return for each run, that of the rank with the most work} */
    public List<Schedule> schedules() {
        return schedules;
    }

    /** {@return each rank's trace} */
    public List<Trace> traces() {
        return traces;
    }

    private double perIteration(double total) {
        return iterations == 0 ? 0 : total / iterations;
    }

    private static void addTo(double[] sums, double[] values, double weight) {
        Arrays.setAll(sums, i -> sums[i] + weight * values[i]);
    }

    private static double[] largest(List<Recorder> ranks, Function<Recorder, Samples> series) {
        double[] largest = series.apply(ranks.get(0)).kept();
        for (Recorder rank : ranks) {
            series.apply(rank).raise(largest);
        }
        return largest;
    }

    private static double[] joined(double[] a, double[] b) {
        double[] both = Arrays.copyOf(a, a.length + b.length);
        System.arraycopy(b, 0, both, a.length, b.length);
        return both;
    }
}
