package org.pipekrylov.internal.solver.engine;

import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.host.Affinity;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.RecorderCodec;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.auto.Heritage;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.StructureCheck;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** A matrix shared out among ranks, factored, and ready for any number of runs, one at a time. */
public final class Engine implements AutoCloseable {
    /** What becomes of the preconditioner when the matrix gets new values. */
    public enum Update {
        KEEP_PRECONDITIONER,
        REBUILD_PRECONDITIONER
    }

    private record RankRecords(
            Optional<SolveResult> result, Recorder recorder, @Nullable OperationLog log, CpuTime cpuTime) {}

    private static final String B = "the right-hand side";
    private static final String GUESS = "the first guess";

    /** With this much work in an iteration, in entries, SIMD kernels from the start save a fifth of a command. */
    private static final long LONG_SOLVE_WORK = 6_000_000;

    private final Settings settings;
    private final Processes processes;
    private final RankGroup group;
    /** One for each of its ranks. */
    private final List<ArrayPool> pools = new ArrayList<>();

    /** The number of this process's first rank. */
    private final int firstRank;

    /** The pools serve set-up and the first run alone, or they would grow with each update. */
    private boolean pooling = true;

    private Decomposition decomposition;
    private List<RankSetup> ranks;
    private RankSolvers solvers;
    private StructureCheck structure;

    private final SetupStatistics statistics;

    public Engine(SparseMatrix matrix, Settings settings) {
        this(InputMatrix.whole(matrix), settings);
    }

    /** Over MPI all processes make their engines together, and later run them together. */
    public Engine(InputMatrix input, Settings settings) {
        this(input, settings, null);
    }

    /** Prepares a solver for a matrix that has already been shared out as the settings say. */
    public Engine(Decomposition decomposition, Settings settings) {
        this(decomposition.input(), settings, decomposition);
    }

    private Engine(InputMatrix input, Settings settings, @Nullable Decomposition given) {
        long start = System.nanoTime() - (given == null ? 0 : given.nanos());
        SystemChecks.checkSquare("the matrix", input.size(), input.stored().columns());
        this.settings = settings.checked();
        this.processes = input.processes();
        this.firstRank = processes.id();
        if (settings.ranks().pinning()
                && JvmOptions.missing().isEmpty()
                && input.isWhole()
                && settings.rankCount() > 1
                && settings.rankCount() <= Cores.available()) {
            Affinity.preload();
        }

        KernelWarmer.setUpBegins();
        MethodSettings method = settings.method();
        this.group = processes.startRanks(
                settings.rankCount(),
                Math.max(method.width(), CheckedSolve.OWN_SUMS),
                method.depth(),
                settings.ranks().placement());
        List<Placement.Binding> bindings = settings.ranks().placement().bindings();
        for (int index = 0; index < (input.isWhole() ? settings.rankCount() : 1); index++) {
            pools.add(
                    new ArrayPool(index < bindings.size() ? bindings.get(index).cpus() : index));
        }
        try {
            Decomposition decomposed = given != null
                    ? given
                    : new Decomposition(
                            input, settings.rankCount(), settings.ranks().partitioning());
            if (given != null && given.partition().reorders()) {
                // Other solvers may use these copies after this one is closed, so they must not come from its pools.
                group.prepare(rank -> ArrayPool.NONE.serve(() -> given.rowsOf(rank.id())));
            }
            List<RankSetup> surveyed =
                    prepare((rank, localIndex) -> RankSetup.of(rank, decomposed.rowsOf(rank.id()), settings));
            MatrixProperties found = MatrixProperties.of(input, settings, surveyed);
            MemoryEstimate.check(decomposed, settings, group, surveyed);
            requireMatrix(input);
            solvers = found.explaining(() ->
                    RankSolvers.of(settings, new RankSolvers.Surveyed(decomposed, found, surveyed), this::prepare));
            structure = found.structure();
            decomposition = decomposed;
            ranks = surveyed;

            statistics = SetupStatistics.of(
                    decomposed, surveyed, solvers.choice(), processes.max((double) (System.nanoTime() - start)));
        } catch (Throwable failure) {
            group.close();
            throw failure;
        }
    }

    /** Takes new values on the same pattern. If that is refused, nothing changes. */
    public void update(SparseMatrix matrix, Update update) {
        pooling = false;
        processes.together(() -> {
            SystemChecks.checkShape(decomposition.input().stored(), matrix);
            return matrix;
        });
        attempt((rank, localIndex) -> {
            SystemChecks.checkPattern(decomposition.input(), matrix, localIndex, ranks.size());
            return rank;
        });
        Decomposition decomposed = decomposition.with(matrix);
        List<RankSetup> before = ranks;
        List<RankSetup> after =
                attempt((rank, localIndex) -> before.get(localIndex).withValues(decomposed.rowsOf(rank.id()), update));

        MatrixProperties found = MatrixProperties.of(decomposed.input(), settings, after);
        Heritage heritage = update == Update.KEEP_PRECONDITIONER
                ? Heritage.KEPT
                : after.get(0).keepsHalos() ? Heritage.UPDATED : Heritage.NOTHING;
        solvers = found.explaining(() ->
                solvers.updated(before, new RankSolvers.Surveyed(decomposed, found, after), heritage, this::attempt));
        structure = found.structure();
        decomposition = decomposed;
        ranks = after;
    }

    /** Runs a step of the set-up on each rank, given its index in this process. */
    private <T> List<T> prepare(BiFunction<Rank, Integer, T> step) {
        return group.prepare(pooled(step));
    }

    /** Likewise, but the ranks outlive what it throws. */
    private <T> List<T> attempt(BiFunction<Rank, Integer, T> step) {
        return group.tryPrepare(pooled(step));
    }

    private <T> Function<Rank, T> pooled(BiFunction<Rank, Integer, T> step) {
        boolean served = pooling;
        return rank -> (served ? pools.get(rank.id() - firstRank) : ArrayPool.NONE)
                .serve(() -> step.apply(rank, rank.id() - firstRank));
    }

    private void requireMatrix(InputMatrix input) {
        PreconditionerSettings preconditioner = settings.preconditioner();
        if (input.totalEntries() == 0
                && !(preconditioner.automatic() && settings.method().automatic())
                && settings.ownOperator() != null
                && preconditioner.builtIn() != Preconditioner.NONE) {
            throw new IllegalArgumentException(
                    preconditioner + " needs a matrix; give the builder a simpler one beside operator(), or a"
                            + " preconditioner of your own");
        }
    }

    /** {@return the method and the preconditioner that are in use by now} */
    public Choice choice() {
        return solvers.choice();
    }

    public SetupStatistics statistics() {
        return statistics.with(choice());
    }

    /**
     * Makes the next run do all that the first one did: find an s-step method's shifts, and try auto's first choice.
     */
    public void forget() {
        solvers.forget(this::prepare);
    }

    public Settings settings() {
        return settings;
    }

    public Decomposition decomposition() {
        return decomposition;
    }

    /** Runs the method, on this process's rows of the vectors. If the observer throws, the run is cancelled. */
    public SolveResult solve(
            double[] b,
            double @Nullable [] guess,
            StoppingSettings stopping,
            Instrumentation instrumentation,
            SolveObserver observer) {
        CheckedSolve.Vectors vectors = vectors(b, guess);
        return forUser(
                run(instrumentation, observer, rank -> solveOn(rank, vectors, stopping, observer))
                        .get(0),
                b,
                guess,
                stopping);
    }

    /**
     * Likewise, and collects what the ranks recorded. With timers every process gets all of it, to draw the same
     * conclusions.
     */
    public Recording record(
            double[] b,
            double @Nullable [] guess,
            StoppingSettings stopping,
            Instrumentation instrumentation,
            SolveObserver observer) {
        CheckedSolve.Vectors vectors = vectors(b, guess);
        boolean timers = instrumentation.timers();
        List<RankRecords> records = run(instrumentation, observer, rank -> {
            CpuTime before = timers ? CpuTime.now() : CpuTime.UNKNOWN;
            Optional<SolveResult> result = solveOn(rank, vectors, stopping, observer);
            return new RankRecords(
                    result,
                    rank.recorder(),
                    rank.takeLog(),
                    timers ? CpuTime.now().since(before) : before);
        });
        List<Recorder> recorders = records.stream().map(RankRecords::recorder).toList();
        return new Recording(
                forUser(records.get(0).result, b, guess, stopping),
                Profile.of(
                        timers
                                ? processes.gatherFromRanks(recorders, RecorderCodec::pack, RecorderCodec::unpack)
                                : recorders),
                records.stream().flatMap(each -> Stream.ofNullable(each.log)).toList(),
                records.stream().map(RankRecords::cpuTime).toList(),
                group.placement(),
                group.hadCoreEach());
    }

    /**
     * {@return G on the wall clock: the time of one of this method's reductions on aligned ranks that await it at once}
     */
    public double pureReductionNanos(Instrumentation instrumentation, boolean blocking, int repeats) {
        return group.pureReductionNanos(
                instrumentation, choice().used().method().width(), blocking, repeats);
    }

    /** Ends the run in progress, or else the next one. Any thread may call it. */
    public void cancel() {
        group.cancel();
    }

    /** Takes back a {@link #cancel} that no run has used. */
    public void resume() {
        group.resume();
    }

    @Override
    public void close() {
        group.close();
        pools.forEach(ArrayPool::close);
    }

    private CheckedSolve.Vectors vectors(double[] b, double @Nullable [] guess) {
        SystemChecks.checkLength(B, b, decomposition.input());
        if (guess != null) {
            SystemChecks.checkLength(GUESS, guess, decomposition.input());
        }
        double[] start = processes.any(guess != null)
                ? decomposition.toRanks(guess != null ? guess : new double[b.length])
                : null;
        return new CheckedSolve.Vectors(
                decomposition.toRanks(b),
                start,
                new double[decomposition.owned().rows()]);
    }

    private <T> List<T> run(Instrumentation instrumentation, SolveObserver observer, Function<Rank, T> task) {
        KernelWarmer.solveBegins(boundToBeLong());
        Function<Rank, T> served = pooled((rank, localIndex) -> task.apply(rank));
        pooling = false;
        return observer.equals(SolveObserver.NOBODY)
                ? group.run(instrumentation, served)
                : group.run(instrumentation, served, observer::catchUp);
    }

    private boolean boundToBeLong() {
        InputMatrix input = decomposition.input();
        return Partition.work(input.stored()) * processes.size() >= LONG_SOLVE_WORK
                && !choice().used().preconditioner().kind().has(PreconditionerKind.Trait.FEW_ITERATIONS);
    }

    private Optional<SolveResult> solveOn(
            Rank rank, CheckedSolve.Vectors vectors, StoppingSettings stopping, SolveObserver observer) {
        int localIndex = rank.id() - firstRank;
        return solvers.solves().get(localIndex).solve(vectors, stopping, observer.iterationObserver(localIndex));
    }

    /** Puts the solution in the user's order, and adds what the matrix's pattern says of a failure. */
    private SolveResult forUser(
            Optional<SolveResult> found, double[] b, double @Nullable [] guess, StoppingSettings stopping) {
        if (found.isEmpty()) {
            processes.together(() -> {
                SystemChecks.checkVector(B, b, decomposition.input());
                if (guess != null) {
                    SystemChecks.checkVector(GUESS, guess, decomposition.input());
                }
                return b;
            });
        }
        SolveResult result =
                found.orElseThrow(() -> new ConcurrentModificationException("a vector was changed during its solve"));
        return result.with(
                decomposition.fromRanks(result.solution()),
                stopping.explains(result.status()) ? structure.singularity(b).orElse(null) : null);
    }
}
