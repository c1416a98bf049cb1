package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;
import org.pipekrylov.internal.testbed.measurement.LatencyCurve;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.measurement.VirtualClock;
import org.pipekrylov.internal.testbed.measurement.WallClock;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;
import org.pipekrylov.internal.testbed.problem.Problem;

/**
 * A comparison on the wall clock. Solvers and latencies take turns in short rounds, so that a change in the machine's
 * speed strikes all alike. Each solver solves once without added latency. A solve that would take long at some latency
 * is estimated from that one's logs.
 */
final class WallComparison implements Comparison {
    private static final int ROUNDS = 14;
    private static final double ROUND_NANOS = 10e6;
    private static final double LONGEST_SOLVE_NANOS = 1e9;

    /** A solve is repeated until it has taken this long in all, or has run in every other round. */
    private static final double SOLVING_NANOS = 0.25e9;

    /** Fewer solves than this say nothing about their own spread. */
    private static final int LEAST_FOR_SPREAD = 3;

    /** One solver on one machine, warm, with a first look at its work, and its solve without added latency. */
    private record Candidate(
            SolverBench bench, Machine machine, String label, Recording pilot, @Nullable Recording solve) {}

    private final Experiment experiment;
    private final Problem problem;
    private final Decomposition decomposition;
    private final StatusListener progress;
    private final List<SolverBench> benches = new ArrayList<>();
    private final List<Candidate> candidates = new ArrayList<>();

    WallComparison(Experiment experiment, Problem problem, Decomposition decomposition, StatusListener progress) {
        this.experiment = experiment;
        this.problem = problem;
        this.decomposition = decomposition;
        this.progress = progress;
    }

    @Override
    public void enter(Settings settings, String label) {
        progress.tell("warming up " + label);
        // A rank's arrays lie where it first touched them, so each placement needs a solver of its own.
        Map<Optional<Arrangement>, SolverBench> placed = new HashMap<>();
        List<Candidate> entered = new ArrayList<>();
        for (Machine machine : experiment.conditions().machines()) {
            SolverBench bench = placed.computeIfAbsent(
                    Optional.ofNullable(machine.placement()), placement -> prepared(settings.placedOn(machine), label));
            bench.warmUp(traced(machine, Double.MAX_VALUE));
            Recording pilot =
                    bench.timed(traced(machine, 0), bench.iterationsIn(0, 1)).withoutSolution();
            Recording solve =
                    experiment.solves() ? solve(bench, at(machine, 0).withLog(), progress.solving(label)) : null;
            entered.add(new Candidate(bench, machine, label, pilot, solve));
        }
        candidates.addAll(entered);
    }

    @Override
    public double hideableNanos() {
        return CostModel.hideableNanos(
                candidates.get(candidates.size() - 1).pilot.profile());
    }

    @Override
    public Comparison.Measured measure(List<Double> latencies) {
        List<Double> points = new ArrayList<>(latencies);
        if (!points.contains(0.0)) {
            points.add(0.0);
        }
        List<Cell> cells = new ArrayList<>();
        for (double latency : points) {
            candidates.forEach(candidate -> cells.add(new Cell(candidate, latency)));
        }
        int rounds = experiment.iterations() == 0 ? ROUNDS : Math.min(ROUNDS, 1 + experiment.iterations() / 64);
        try {
            settle(cells);
            for (int round = 0; round < ROUNDS; round++) {
                progress.tell("timing round " + (round + 1) + " of " + ROUNDS);
                for (Cell cell : cells) {
                    if (round < rounds && (experiment.iterations() > 0 || cell.wantsTiming())) {
                        cell.time(
                                experiment.iterations() == 0
                                        ? 0
                                        : (experiment.iterations() + rounds - 1 - round) / rounds);
                    }
                    if (round % 2 == 1) {
                        cell.solveIfWanted();
                    }
                }
            }
            for (int from = 0; from < cells.size(); from += candidates.size()) {
                solveAgainIfDisturbed(cells.subList(from, from + candidates.size()));
            }
        } catch (CancellationException interrupted) {
            if (cells.stream().anyMatch(cell -> cell.batches.isEmpty())) {
                return new Comparison.Measured(List.of(), List.of());
            }
        }
        int count = candidates.size();
        int baseline = points.indexOf(0.0) * count;
        List<Measurement> all = IntStream.range(0, cells.size())
                .mapToObj(cell -> cells.get(cell).measurement(cells.get(baseline + cell % count)))
                .toList();
        Series measured = new Series(
                Series.Axis.LATENCY,
                IntStream.range(0, points.size())
                        .mapToObj(point -> IntStream.range(0, count)
                                .mapToObj(each -> all.get(point * count + each)
                                        .withBaseline(all.get(baseline + each).profile()))
                                .toList())
                        .toList());
        return new Comparison.Measured(
                measured.points().subList(0, latencies.size()),
                IntStream.range(0, count)
                        .mapToObj(each -> LatencyCurve.through(measured.of(each)))
                        .toList());
    }

    @Override
    public void close() {
        benches.forEach(SolverBench::close);
    }

    private SolverBench prepared(Settings settings, String label) {
        SolverBench bench = new SolverBench(problem, decomposition, settings);
        benches.add(bench);
        if (settings.preconditioner().automatic() && experiment.solves()) {
            // Iterations are timed with the preconditioner that a solve ends with.
            bench.run(bench.stopping(), Instrumentation.NONE, progress.solving(label));
        }
        return bench;
    }

    /** Each candidate has changed the code that all share, and a solve takes paths that timed iterations do not. */
    private void settle(List<Cell> cells) {
        progress.tell("letting the JIT settle");
        JitWarmUp.untilQuiet(problem.processes(), () -> {
            for (Cell cell : cells.subList(0, candidates.size())) {
                SolverBench bench = cell.candidate.bench;
                Instrumentation brief = traced(
                        cell.candidate.machine, Math.min(JitWarmUp.BRIEF_NANOS, cells.get(cells.size() - 1).latency));
                bench.timed(brief, bench.iterationsIn(0, 1));
                new WallClock(brief.machine()).pureReductionNanos(bench, cell.candidate.pilot.profile());
                if (cell.candidate.solve != null
                        && cell.candidate.solve.profile().totalNanos() < LONGEST_SOLVE_NANOS) {
                    solve(bench, at(cell.candidate.machine, 0), SolveObserver.NOBODY);
                }
            }
        });
    }

    private void solveAgainIfDisturbed(List<Cell> point) {
        if (experiment.conditions().typical().noise().interrupts()) {
            // Those stalls are what is being measured.
            return;
        }
        List<Cell> solved =
                point.stream().filter(cell -> !cell.repeats.isEmpty()).toList();
        // Fewer solves than before would tend to show a smaller spread.
        int rounds =
                solved.stream().mapToInt(cell -> cell.repeats.solves().size()).reduce(LEAST_FOR_SPREAD, Math::max);
        List<SolveRepeats> kept = SolveRepeats.steadiest(
                solved.stream().map(cell -> cell.repeats).toList(),
                solved.stream()
                        .mapToDouble(
                                cell -> Measurement.iterationOf(cell.batches).uncertainty())
                        .max()
                        .orElse(0),
                () -> {
                    progress.tell("measuring a disturbed point again");
                    List<SolveRepeats> fresh =
                            solved.stream().map(cell -> new SolveRepeats()).toList();
                    for (int round = 0; round < rounds; round++) {
                        for (int each = 0; each < solved.size(); each++) {
                            fresh.get(each).solves().add(solved.get(each).solveOnce());
                        }
                    }
                    return fresh;
                });
        for (int each = 0; each < solved.size(); each++) {
            solved.get(each).repeats = kept.get(each);
        }
    }

    private static Instrumentation at(Machine machine, double latency) {
        return Instrumentation.timing(machine.withReductionNanos(latency));
    }

    private Instrumentation traced(Machine machine, double latency) {
        return at(machine, latency)
                .withTracing(Comparison.tracing(decomposition.partition().ranks(), true));
    }

    private static Recording solve(SolverBench bench, Instrumentation instrumentation, SolveObserver observer) {
        bench.forget();
        return bench.run(bench.stopping(), instrumentation, observer).withoutSolution();
    }

    /** One solver at one latency. */
    private final class Cell {
        private final Candidate candidate;
        private final double latency;
        private final List<Recording> batches = new ArrayList<>();
        private final List<Double> pure = new ArrayList<>();
        private SolveRepeats repeats = new SolveRepeats();

        /** What the latency should add to the candidate's solve. */
        private final double addedNanos;

        Cell(Candidate candidate, double latency) {
            this.candidate = candidate;
            this.latency = latency;
            Recording first = candidate.solve;
            addedNanos = first == null || latency == 0
                    ? 0
                    : played(first, latency).totalNanos() - played(first, 0).totalNanos();
        }

        void time(int iterations) {
            SolverBench bench = candidate.bench;
            double waiting = candidate.pilot.profile().perIteration(Counter.REDUCTIONS) * latency;
            int count = iterations > 0
                    ? iterations
                    : bench.iterationsIn(ROUND_NANOS, SolverBench.costOfIteration(candidate.pilot) + waiting);
            Recording batch =
                    bench.timed(traced(candidate.machine, latency), count).withoutSolution();
            pure.add(new WallClock(candidate.machine.withReductionNanos(latency))
                    .pureReductionNanos(bench, batch.profile()));
            batches.add(batch);
        }

        /** Long delays make times steady, and need fewer rounds. */
        boolean wantsTiming() {
            return batches.size() < LEAST_FOR_SPREAD
                    || batches.stream()
                                    .mapToDouble(batch -> batch.profile().totalNanos())
                                    .sum()
                            < 2 * ROUNDS * ROUND_NANOS;
        }

        void solveIfWanted() {
            Recording first = candidate.solve;
            if (first != null && first.coreEach()) {
                List<Profile> solves = repeats.solves();
                // The fastest so far, so that a cold or disturbed solve cannot use up the repeats that would expose it.
                double nanos = solves.stream()
                        .mapToDouble(Profile::totalNanos)
                        .min()
                        .orElse(first.profile().totalNanos() + addedNanos);
                if (nanos <= LONGEST_SOLVE_NANOS && solves.size() * nanos < SOLVING_NANOS) {
                    solves.add(solveOnce());
                }
            }
        }

        Profile solveOnce() {
            return solve(candidate.bench, at(candidate.machine, latency), SolveObserver.NOBODY)
                    .profile();
        }

        Measurement measurement(Cell undelayed) {
            SolverBench bench = candidate.bench;
            double median = Samples.median(
                    pure.stream().mapToDouble(Double::doubleValue).toArray());
            Measurement timed = Measurement.of(
                    problem.processes(),
                    bench.measuredSolver()
                            .labelled(candidate.label, experiment.conditions().label(candidate.machine)),
                    candidate.bench.stopping(),
                    candidate.machine.withReductionNanos(latency),
                    batches,
                    median,
                    bench.warm());
            return candidate.solve == null
                    ? timed
                    : timed.withSolve(
                            whole(candidate.solve, undelayed, timed.iteration().uncertainty()));
        }

        private WholeSolve whole(Recording first, Cell undelayed, double iterationUncertainty) {
            List<Profile> solves = repeats.solves();
            boolean estimated = solves.isEmpty() && latency > 0;
            SolveRepeats plain =
                    undelayed.repeats.isEmpty() ? new SolveRepeats(List.of(first.profile())) : undelayed.repeats;
            double firstNanos = plain.time().nanos();
            Estimate time =
                    solves.isEmpty() ? new Estimate(firstNanos + addedNanos, plain.stallNanos()) : repeats.time();
            double uncertainty = Math.max(time.uncertaintyNanos(), iterationUncertainty * time.nanos());
            if (solves.size() < LEAST_FOR_SPREAD) {
                uncertainty = Math.max(uncertainty, WorkCalibration.LEAST_UNCERTAINTY * firstNanos);
            }
            Profile like =
                    estimated ? played(first, latency) : solves.isEmpty() ? first.profile() : Profile.pooled(solves);
            return WholeSolve.of(
                    candidate.bench.stopping(),
                    first.result(),
                    new Estimate(time.nanos(), uncertainty),
                    estimated,
                    like);
        }

        private Profile played(Recording solve, double added) {
            return new VirtualClock(
                            candidate
                                    .machine
                                    .withReductionNanos(added)
                                    .simulatedAt(WorkCost.measured(candidate.pilot.profile(), 0)),
                            0)
                    .replay(solve, Tracing.OFF)
                    .profile();
        }
    }
}
