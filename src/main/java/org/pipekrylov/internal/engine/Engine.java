package org.pipekrylov.internal.engine;

import java.util.List;
import java.util.Objects;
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
import org.pipekrylov.internal.solve.CheckedSolve;
import org.pipekrylov.internal.solve.Goal;
import org.pipekrylov.internal.solve.Outcome;
import org.pipekrylov.matrix.SparseMatrix;

/** A matrix shared out among ranks, factored, and ready for any number of runs, one at a time. */
public final class Engine implements AutoCloseable {
    private record RankResult(Outcome outcome, Recorder recorder, @Nullable Tape tape, CoreUse use) {}

    /** With this much work in an iteration, in entries, a solve is long enough to repay compiling SIMD kernels. */
    private static final long LONG_SOLVE_WORK = 6_000_000;

    private final Setup setup;
    private final Processes processes;
    private final Crew crew;
    private final Distribution distribution;
    private final Prepared prepared;
    private final List<CheckedSolve> solves;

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
        Requirements.checkMatrix(share, setup);
        this.setup = setup;
        this.processes = share.processes();
        this.firstRank = processes.id();
        MethodSpec spec = setup.spec();
        if (Partition.work(share.rows()) * processes.size() >= LONG_SOLVE_WORK) {
            Warmer.hurry();
        }
        // The ranks start first, so that they load the native library while this thread shares out the matrix.
        this.crew = Crews.start(processes, setup.ranks(), spec.capacity(), spec.depth(), setup.pinning());
        try {
            Distribution shared = given != null ? given : setup.distribute(share);
            this.distribution = shared;
            List<RankSetup> ranks = crew.prepare(rank -> new RankSetup(rank, shared, setup));
            Footprint.check(shared, setup, ranks);
            List<HaloPlan> plans =
                    ranks.stream().map(rank -> rank.plans().get(0)).toList();
            int exponent = HaloPlan.exponent(processes, plans);
            this.solves = crew.prepare(rank -> ranks.get(rank.id() - firstRank).build(exponent));

            this.prepared = new Prepared(
                    shared.partition().kind(),
                    processes.sum(plans.stream().mapToLong(HaloPlan::ghosts).sum()),
                    (int) processes.max((double) plans.stream()
                            .mapToLong(plan -> plan.messages().count())
                            .max()
                            .orElseThrow()),
                    productBytes(ranks, true),
                    productBytes(ranks, false),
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
        return prepared;
    }

    public Distribution distribution() {
        return distribution;
    }

    /** Makes the next run do all that the first one did, such as finding the shifts of an s-step method. */
    public void forget() {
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
