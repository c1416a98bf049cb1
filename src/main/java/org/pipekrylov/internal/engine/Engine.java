package org.pipekrylov.internal.engine;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Crew;
import org.pipekrylov.internal.fabric.Parcel;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.model.Tape;
import org.pipekrylov.internal.host.CoreUse;
import org.pipekrylov.internal.kernel.Warmer;
import org.pipekrylov.internal.measure.Packing;
import org.pipekrylov.internal.measure.Recorder;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.operator.HaloPlan;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.partition.Share;
import org.pipekrylov.internal.preconditioner.Ingredients;
import org.pipekrylov.internal.preconditioner.auto.Ladder;
import org.pipekrylov.internal.preconditioner.auto.Traits;
import org.pipekrylov.internal.solve.CheckedSolve;
import org.pipekrylov.internal.solve.Goal;
import org.pipekrylov.internal.solve.Outcome;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** A matrix shared out among ranks, factored, and ready for any number of runs, one at a time. */
public final class Engine implements AutoCloseable {
    private record RankResult(Outcome outcome, Recorder recorder, @Nullable Tape tape, CoreUse use) {}

    /** With this much work in an iteration, in entries, a solve is long enough to repay compiling SIMD kernels. */
    private static final long LONG_SOLVE_WORK = 6_000_000;

    /** The automatic preconditioner's factors take at most this share of the heap. */
    private static final double FACTORS_SHARE = 0.5;

    private final Setup setup;
    private final Processes processes;
    private final Crew crew;
    private final Distribution distribution;
    private final Prepared prepared;
    private final List<CheckedSolve> solves;

    /** Each rank's preconditioner, if that is the automatic one. */
    private final List<Ladder> ladders;

    /** The number of this process's first rank. */
    private final int firstRank;

    public Engine(SparseMatrix matrix, Setup setup) {
        this(Share.whole(matrix), setup);
    }

    /** Over MPI all processes make their engines together, and later run them together. */
    public Engine(Share share, Setup setup) {
        this(share, setup, null);
    }

    /** Prepares a solver for a matrix that has already been shared out as the setup says. */
    public Engine(Distribution distribution, Setup setup) {
        this(distribution.share(), setup, distribution);
    }

    private Engine(Share share, Setup setup, @Nullable Distribution given) {
        long start = System.nanoTime() - (given == null ? 0 : given.nanos());
        Requirements.checkSquare("the matrix", share.size(), share.rows().columns());
        this.setup = setup;
        this.processes = share.processes();
        this.firstRank = processes.id();
        MethodSpec spec = setup.spec();
        if (Partition.work(share.rows()) * processes.size() >= LONG_SOLVE_WORK
                && setup.preconditioner() != Preconditioner.AMG
                && setup.preconditioner() != Preconditioner.AUTO) {
            Warmer.hurry();
        }
        // The ranks start first, so that they load the native library while this thread shares out the matrix.
        this.crew = Crews.start(processes, setup.ranks(), spec.capacity(), spec.depth(), setup.pinning());
        try {
            Distribution shared = given != null ? given : setup.distribute(share);
            this.distribution = shared;
            List<RankSetup> ranks = crew.prepare(rank -> new RankSetup(rank, shared, setup));
            if (processes.any(ranks.stream().anyMatch(RankSetup::unsuited))) {
                Requirements.checkMatrix(share, setup);
            }
            Footprint.check(shared, setup, ranks);
            List<HaloPlan> plans =
                    ranks.stream().map(rank -> rank.plans().get(0)).toList();
            int exponent = HaloPlan.exponent(processes, plans);
            Function<Ingredients, Ladder> automatic = automatic(share, setup);
            this.solves = crew.prepare(rank -> ranks.get(rank.id() - firstRank).build(exponent, automatic));
            this.ladders =
                    ranks.stream().flatMap(rank -> rank.ladder().stream()).toList();

            this.prepared = new Prepared(
                    shared.partition().kind(),
                    processes.sum(plans.stream().mapToLong(HaloPlan::ghosts).sum()),
                    (int) processes.max((double) plans.stream()
                            .mapToLong(plan -> plan.messages().count())
                            .max()
                            .orElseThrow()),
                    productBytes(ranks, true),
                    productBytes(ranks, false),
                    null,
                    Crews.cluster(processes),
                    processes.max((double) (System.nanoTime() - start)));
        } catch (RuntimeException | Error failure) {
            crew.close();
            throw failure;
        }
    }

    public Setup setup() {
        return setup;
    }

    public Prepared prepared() {
        return prepared.with(ladders.isEmpty() ? null : ladders.get(0).choice());
    }

    public Distribution distribution() {
        return distribution;
    }

    /**
     * Makes the next run do all that the first one did: find an s-step method's shifts, and try auto's first choice.
     */
    public void forget() {
        if (!ladders.isEmpty() && ladders.get(0).climbed()) {
            crew.prepare(rank -> {
                ladders.get(rank.id() - firstRank).rewind();
                return rank;
            });
        }
        solves.forEach(CheckedSolve::forget);
    }

    /** Runs the method, on this process's rows of the vectors. If the observer throws, the run is cancelled. */
    public Run run(double[] b, double @Nullable [] guess, Goal goal, Conditions conditions, Observer observer) {
        Share share = distribution.share();
        int exponent = (int) processes.max(Requirements.checkVector("the right-hand side", b, share));
        if (guess != null) {
            Requirements.checkVector("the first guess", guess, share);
        }
        double[] start = !processes.any(guess != null)
                ? null
                : distribution.toRanks(guess != null ? guess : new double[b.length]);
        CheckedSolve.Vectors vectors = new CheckedSolve.Vectors(
                distribution.toRanks(b),
                exponent,
                start,
                new double[distribution.owned().rows()]);
        boolean watched = conditions.measured() && !conditions.simulated();
        List<RankResult> results = crew.run(
                conditions,
                rank -> {
                    int seat = rank.id() - firstRank;
                    CoreUse before = watched ? CoreUse.now() : CoreUse.UNKNOWN;
                    Outcome outcome = solves.get(seat).solve(vectors, goal, observer.watcher(seat));
                    return new RankResult(
                            outcome,
                            rank.recorder(),
                            rank.takeTape(),
                            watched ? CoreUse.now().since(before) : before);
                },
                observer::catchUp);
        return new Run(
                results.get(0).outcome,
                distribution.fromRanks(vectors.solution()),
                everyones(results.stream().map(RankResult::recorder).toList(), conditions),
                results.stream().map(RankResult::tape).filter(Objects::nonNull).toList(),
                results.stream().map(RankResult::use).toList(),
                crew.placement(),
                crew.hadCoreEach());
    }

    /**
     * {@return G on the wall clock: the time of one of this method's reductions on aligned ranks that await it at once}
     */
    public double pureReductionNanos(Conditions conditions, boolean blocking, int repeats) {
        return crew.pureReductionNanos(conditions, setup.spec().width(), blocking, repeats);
    }

    /** Ends the run in progress, or else the next one. Any thread may call it. */
    public void cancel() {
        crew.cancel();
    }

    /** Takes back a {@link #cancel} that no run has used. */
    public void resume() {
        crew.resume();
    }

    @Override
    public void close() {
        crew.close();
    }

    /** Looks at the matrix only if the automatic preconditioner needs that. */
    private static Function<Ingredients, Ladder> automatic(Share share, Setup setup) {
        Traits traits = setup.preconditioner() == Preconditioner.AUTO ? Traits.of(share) : null;
        double bytes = traits == null
                ? 0
                : share.processes()
                        .min(FACTORS_SHARE * (double) Runtime.getRuntime().maxMemory());
        // Threads share one heap, and processes have one each.
        double onEach = bytes * share.processes().size() / setup.ranks();
        return with -> new Ladder(with, Objects.requireNonNull(traits), bytes, onEach);
    }

    private double productBytes(List<RankSetup> ranks, boolean regular) {
        return (double) processes.sum((long)
                ranks.stream().mapToDouble(rank -> rank.productBytes(regular)).sum());
    }

    /** Every process gets the records of a measured run, so that all draw the same conclusions from them. */
    private List<Recorder> everyones(List<Recorder> own, Conditions conditions) {
        return processes.size() == 1 || !conditions.measured()
                ? own
                : Packing.unpack(processes.gather(Parcel.ofDoubles(Packing.pack(own.get(0)))).stream()
                        .map(Parcel::doubles)
                        .toList());
    }
}
