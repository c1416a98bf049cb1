package org.pipekrylov.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Samples;
import org.pipekrylov.internal.method.Goal;

/**
 * Several methods on one problem and rank count, timed at several reduction latencies. On the wall clock they take
 * turns in short rounds, so that a change in the machine's speed strikes all alike.
 */
final class Comparison implements AutoCloseable {
    private static final int WALL_ROUNDS = 21;
    private static final double ROUND_NANOS = 12e6;

    /** Without noise, virtual iterations repeat exactly after the first few. */
    private static final int VIRTUAL_ITERATIONS = 16;

    private static final int NOISY_VIRTUAL_ITERATIONS = 200;

    /** Room for the first iterations of each rank's trace, and for all ranks together. */
    private static final int SPANS_PER_RANK = 1024;

    private static final int SPANS = 1 << 19;

    /** One method, ready to be timed, with a first look at its work. */
    private record Entrant(Bench bench, Conditions conditions, Bench.Batch glimpse) {}

    private final List<Bench> benches = new ArrayList<>();
    private final List<Entrant> entrants = new ArrayList<>();
    private final Machine machine;
    private final Consumer<String> progress;

    Comparison(Problem problem, List<Setup> setups, Goal goal, Machine machine, Consumer<String> progress) {
        this.machine = machine;
        this.progress = progress;
        try {
            setups.forEach(setup -> benches.add(new Bench(problem, setup, goal)));
            progress.accept("preparing");
            List<Conditions> conditions = machine.conditionsFor(benches);
            for (int method = 0; method < benches.size(); method++) {
                enter(benches.get(method), conditions.get(method));
            }
        } catch (RuntimeException | Error failure) {
            close();
            throw failure;
        }
    }

    /** {@return S, of the last method: the latency at which pipelining gains most} */
    double productNanos() {
        return CostModel.productNanos(entrants.get(entrants.size() - 1).glimpse.profile());
    }

    /**
     * {@return for each latency, a measurement of each method}
     *
     * @param iterations for each of them, or 0 to choose
     */
    List<List<Measurement>> measure(List<Double> latencies, int iterations) {
        List<Double> points = new ArrayList<>(latencies);
        if (!points.contains(0.0)) {
            points.add(0.0);
        }
        List<Cell> cells = new ArrayList<>();
        for (double latency : points) {
            entrants.forEach(entrant -> cells.add(new Cell(entrant, latency)));
        }
        int rounds =
                machine.simulated() ? 1 : iterations == 0 ? WALL_ROUNDS : Math.min(WALL_ROUNDS, 1 + iterations / 64);
        for (int round = 0; round < rounds; round++) {
            for (int cell = 0; cell < cells.size(); cell++) {
                progress.accept("timing " + (round * cells.size() + cell + 1) + " of " + rounds * cells.size());
                cells.get(cell).time(iterations == 0 ? 0 : (iterations + rounds - 1 - round) / rounds);
            }
        }
        List<Measurement> all = cells.stream().map(Cell::measurement).toList();
        int methods = entrants.size();
        int baseline = points.indexOf(0.0) * methods;
        return IntStream.range(0, latencies.size())
                .mapToObj(point -> IntStream.range(0, methods)
                        .mapToObj(method -> all.get(point * methods + method)
                                .withBaseline(all.get(baseline + method).profile()))
                        .toList())
                .toList();
    }

    @Override
    public void close() {
        benches.forEach(Bench::close);
    }

    private void enter(Bench bench, Conditions untraced) {
        progress.accept("warming up " + bench.setup().method());
        Conditions conditions = untraced.withSpans(
                Math.min(SPANS_PER_RANK, SPANS / bench.setup().ranks()));
        if (!machine.simulated()) {
            bench.warmUp(conditions.withNetwork(machine.network().withReductionNanos(Double.MAX_VALUE)));
        }
        Conditions without = conditions.withNetwork(machine.network().withReductionNanos(0));
        entrants.add(new Entrant(
                bench, conditions, bench.time(without, bench.iterationsIn(0, 1)).withoutVectors()));
    }

    /** One method at one latency. */
    private final class Cell {
        private final Entrant entrant;
        private final Conditions conditions;
        private final List<Bench.Batch> batches = new ArrayList<>();
        private final List<Double> pure = new ArrayList<>();

        Cell(Entrant entrant, double latency) {
            this.entrant = entrant;
            this.conditions = entrant.conditions.withNetwork(machine.network().withReductionNanos(latency));
        }

        void time(int iterations) {
            Bench bench = entrant.bench;
            batches.add(bench.time(conditions, iterations == 0 ? chosenIterations() : iterations)
                    .withoutVectors());
            pure.add(bench.pureNanos(conditions));
        }

        Measurement measurement() {
            double[] each = pure.stream().mapToDouble(Double::doubleValue).toArray();
            return Measurement.of(entrant.bench, conditions, batches, Samples.median(each));
        }

        private int chosenIterations() {
            if (machine.simulated()) {
                return entrant.bench.iterationsIn(
                        machine.network().noise().any() ? NOISY_VIRTUAL_ITERATIONS : VIRTUAL_ITERATIONS, 1);
            }
            double waiting = entrant.glimpse.profile().perIteration(Count.REDUCTIONS)
                    * conditions.network().reductionNanos();
            return entrant.bench.iterationsIn(ROUND_NANOS, Bench.costOfIteration(entrant.glimpse) + waiting);
        }
    }
}
