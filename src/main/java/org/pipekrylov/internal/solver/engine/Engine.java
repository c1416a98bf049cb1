package org.pipekrylov.internal.solver.engine;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.RecorderCodec;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.auto.AutoChoice;
import org.pipekrylov.internal.solver.preconditioner.auto.FallbackSequence;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** A matrix shared out among ranks, factored, and ready for any number of runs, one at a time. */
public final class Engine implements AutoCloseable {
    /** What becomes of the preconditioner when the matrix gets new values. */
    public enum Update {
        KEEP_PRECONDITIONER,
        REBUILD_PRECONDITIONER
    }

    private record RankRecords(SolveResult result, Recorder recorder, @Nullable OperationLog log, CpuTime cpuTime) {}

    /** With this much work in an iteration, in entries, a solve is long enough to repay compiling SIMD kernels. */
    private static final long LONG_SOLVE_WORK = 6_000_000;

    private final Settings setup;
    private final Processes processes;
    private final RankGroup crew;

    /** The number of this process's first rank. */
    private final int firstRank;

    private Decomposition decomposition;
    private List<RankSetup> ranks;
    private List<CheckedSolve> solves;
    private final Function<SetupContext, RankPreconditioner> builtIn;
    private final SetupStatistics prepared;

    public Engine(SparseMatrix matrix, Settings setup) {
        this(InputMatrix.whole(matrix), setup);
    }

    /** Over MPI all processes make their engines together, and later run them together. */
    public Engine(InputMatrix share, Settings setup) {
        this(share, setup, null);
    }

    /** Prepares a solver for a matrix that has already been shared out as the setup says. */
    public Engine(Decomposition decomposition, Settings setup) {
        this(decomposition.input(), setup, decomposition);
    }

    private Engine(InputMatrix share, Settings setup, @Nullable Decomposition given) {
        long start = System.nanoTime() - (given == null ? 0 : given.nanos());
        SystemChecks.checkSquare("the matrix", share.size(), share.stored().columns());
        this.setup = setup.checked();
        this.processes = share.processes();
        this.firstRank = processes.id();
        MethodSettings spec = setup.method();
        boolean fewIterations = setup.preconditioner().kind().has(PreconditionerKind.Trait.FEW_ITERATIONS);
        if (Partition.work(share.stored()) * processes.size() >= LONG_SOLVE_WORK && !fewIterations) {
            KernelWarmer.hurry();
        }
        // The ranks start first, so that they load the native library while this thread shares out the matrix.
        this.crew = processes.startRanks(
                setup.rankCount(),
                Math.max(spec.width(), CheckedSolve.OWN_SUMS),
                spec.depth(),
                setup.ranks().pinning());
        try {
            Decomposition shared = given != null
                    ? given
                    : new Decomposition(share, setup.rankCount(), setup.ranks().partitioning());
            List<RankSetup> surveyed = crew.prepare(rank -> RankSetup.of(rank, shared.rowsOf(rank.id()), setup));
            MatrixProperties found = MatrixProperties.of(share, setup, surveyed);
            MemoryEstimate.check(shared, setup, crew, surveyed);
            builtIn = builtInFor(share);
            solves = crew.prepare(rank -> new CheckedSolve(
                    rank, surveyed.get(rank.id() - firstRank).build(found, null, builtIn), spec::create));
            decomposition = shared;
            ranks = surveyed;
            prepared = SetupStatistics.of(shared, surveyed, processes.max((double) (System.nanoTime() - start)));
        } catch (Throwable failure) {
            crew.close();
            throw failure;
        }
    }

    /** Takes new values on the same pattern. If that is refused, nothing changes. */
    public void update(SparseMatrix matrix, Update update) {
        processes.together(() -> {
            SystemChecks.checkPattern(decomposition.input(), matrix);
            return matrix;
        });
        Decomposition shared = decomposition.with(matrix);
        List<RankSetup> before = ranks;
        List<RankSetup> after = attempt((rank, seat) -> before.get(seat).withValues(shared.rowsOf(rank.id()), update));
        // A stored zero that has come alive may need a ghost. The halos then grow to all that can ever be needed.
        boolean fits = !processes.any(IntStream.range(0, after.size())
                .anyMatch(seat -> !after.get(seat).fitsHalosOf(before.get(seat))));
        MatrixProperties found = MatrixProperties.of(shared.input(), setup, after);
        boolean keep = update == Update.KEEP_PRECONDITIONER;
        Function<SetupContext, RankPreconditioner> afresh = fits || keep ? builtIn : builtInFor(shared.input());
        List<LocalSystem> systems = attempt((rank, seat) -> {
            RankPreconditioner old = before.get(seat).preconditioner();
            if (fits) {
                after.get(seat).reuseHalosOf(before.get(seat));
            } else {
                after.get(seat).widenHalos();
            }
            return after.get(seat)
                    .build(
                            found,
                            before.get(seat),
                            keep ? old::kept : fits ? context -> old.updated(context, afresh) : afresh);
        });
        if (fits) {
            IntStream.range(0, systems.size()).forEach(seat -> solves.get(seat).use(systems.get(seat)));
        } else {
            solves = attempt((rank, seat) -> new CheckedSolve(rank, systems.get(seat), setup.method()::create));
        }
        decomposition = shared;
        ranks = after;
    }

    /** Runs a step of the set-up on each rank, given its index in this process. */
    private <T> List<T> attempt(BiFunction<Rank, Integer, T> step) {
        return crew.tryPrepare(rank -> step.apply(rank, rank.id() - firstRank));
    }

    /** Returns how each rank builds the preconditioner from nothing. All processes call it together. */
    private Function<SetupContext, RankPreconditioner> builtInFor(InputMatrix matrix) {
        PreconditionerSettings preconditioner = setup.preconditioner();
        if (matrix.totalEntries() == 0
                && setup.ownOperator() != null
                && preconditioner.builtIn() != Preconditioner.NONE) {
            throw new IllegalArgumentException(
                    preconditioner + " needs a matrix; give the builder a simpler one beside operator(), or a"
                            + " preconditioner of your own");
        }
        return preconditioner.kind().factory().forMatrix(matrix);
    }

    /** {@return what the automatic preconditioner is by now, if it is that} */
    public Optional<AutoChoice> choice() {
        return ranks.get(0).ladder().map(FallbackSequence::choice);
    }

    public SetupStatistics prepared() {
        return prepared.with(choice().orElse(null));
    }

    /**
     * Makes the next run do all that the first one did: find an s-step method's shifts, and try auto's first choice.
     */
    public void forget() {
        if (ranks.get(0).ladder().filter(FallbackSequence::fellBack).isPresent()) {
            crew.prepare(rank -> {
                ranks.get(rank.id() - firstRank).ladder().orElseThrow().rewind();
                return rank;
            });
        }
        solves.forEach(CheckedSolve::forget);
    }

    public Settings setup() {
        return setup;
    }

    public Decomposition decomposition() {
        return decomposition;
    }

    /** Runs the method, on this process's rows of the vectors. If the observer throws, the run is cancelled. */
    public SolveResult solve(
            double[] b,
            double @Nullable [] guess,
            StoppingSettings goal,
            Instrumentation instrumentation,
            SolveObserver observer) {
        CheckedSolve.Vectors vectors = vectors(b, guess);
        return inUsersOrder(run(instrumentation, observer, rank -> solveOn(rank, vectors, goal, observer))
                .get(0));
    }

    /**
     * Likewise, and collects what the ranks recorded. With timers every process gets all of it, to draw the same
     * conclusions.
     */
    public Recording record(
            double[] b,
            double @Nullable [] guess,
            StoppingSettings goal,
            Instrumentation instrumentation,
            SolveObserver observer) {
        CheckedSolve.Vectors vectors = vectors(b, guess);
        boolean timers = instrumentation.timers();
        List<RankRecords> records = run(instrumentation, observer, rank -> {
            CpuTime before = timers ? CpuTime.now() : CpuTime.UNKNOWN;
            SolveResult result = solveOn(rank, vectors, goal, observer);
            return new RankRecords(
                    result,
                    rank.recorder(),
                    rank.takeTape(),
                    timers ? CpuTime.now().since(before) : before);
        });
        List<Recorder> recorders = records.stream().map(RankRecords::recorder).toList();
        return new Recording(
                inUsersOrder(records.get(0).result),
                Profile.of(
                        timers
                                ? processes.gatherFromRanks(recorders, RecorderCodec::pack, RecorderCodec::unpack)
                                : recorders),
                records.stream().flatMap(each -> Stream.ofNullable(each.log)).toList(),
                records.stream().map(RankRecords::cpuTime).toList(),
                crew.placement(),
                crew.hadCoreEach());
    }

    /**
     * {@return G on the wall clock: the time of one of this method's reductions on aligned ranks that await it at once}
     */
    public double pureReductionNanos(Instrumentation instrumentation, boolean blocking, int repeats) {
        return crew.pureReductionNanos(instrumentation, setup.method().width(), blocking, repeats);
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

    private CheckedSolve.Vectors vectors(double[] b, double @Nullable [] guess) {
        int exponent = SystemChecks.checkVector("the right-hand side", b, decomposition.input());
        if (guess != null) {
            SystemChecks.checkVector("the first guess", guess, decomposition.input());
        }
        double[] agreed = processes.maxima(exponent, guess != null ? 1 : 0);
        double[] start = agreed[1] == 0 ? null : decomposition.toRanks(guess != null ? guess : new double[b.length]);
        return new CheckedSolve.Vectors(
                decomposition.toRanks(b),
                (int) agreed[0],
                start,
                new double[decomposition.owned().rows()]);
    }

    private <T> List<T> run(Instrumentation instrumentation, SolveObserver observer, Function<Rank, T> task) {
        return observer.equals(SolveObserver.NOBODY)
                ? crew.run(instrumentation, task)
                : crew.run(instrumentation, task, observer::catchUp);
    }

    private SolveResult solveOn(
            Rank rank, CheckedSolve.Vectors vectors, StoppingSettings goal, SolveObserver observer) {
        int seat = rank.id() - firstRank;
        return solves.get(seat).solve(vectors, goal, observer.watcher(seat));
    }

    private SolveResult inUsersOrder(SolveResult result) {
        return result.withSolution(decomposition.fromRanks(result.solution()));
    }
}
