package org.pipekrylov.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.model.Tape;
import org.pipekrylov.internal.fabric.ring.PureReduction;
import org.pipekrylov.internal.fabric.ring.Team;
import org.pipekrylov.internal.host.CoreUse;
import org.pipekrylov.internal.host.Memory;
import org.pipekrylov.internal.kernel.Warmer;
import org.pipekrylov.internal.measure.Recorder;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.operator.HaloPlan;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.operator.RowBlock;
import org.pipekrylov.internal.partition.Ghosts;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.preconditioner.Ilu0;
import org.pipekrylov.internal.preconditioner.Jacobi;
import org.pipekrylov.internal.preconditioner.LocalPreconditioner;
import org.pipekrylov.internal.solve.CheckedSolve;
import org.pipekrylov.internal.solve.Goal;
import org.pipekrylov.internal.solve.LocalSystem;
import org.pipekrylov.internal.solve.Outcome;
import org.pipekrylov.matrix.SparseMatrix;

/** A matrix shared out among ranks, factored, and ready for any number of runs, one at a time. */
public final class Engine implements AutoCloseable {
    private record RankResult(Outcome outcome, Recorder recorder, @Nullable Tape tape, CoreUse use) {}

    /** With this much work in an iteration, in entries, a solve is long enough to repay compiling SIMD kernels. */
    private static final long LONG_SOLVE_WORK = 6_000_000;

    private final Setup setup;
    private final int rows;
    private final Team team;
    private final Distribution distribution;
    private final Prepared prepared;
    private final List<CheckedSolve> solves;

    public Engine(SparseMatrix matrix, Setup setup) {
        this(matrix, setup, null);
    }

    /** Prepares a solver for a matrix that has already been shared out as the setup says. */
    public Engine(Distribution distribution, Setup setup) {
        this(distribution.matrix(), setup, distribution);
    }

    private Engine(SparseMatrix matrix, Setup setup, @Nullable Distribution given) {
        long start = System.nanoTime() - (given == null ? 0 : given.nanos());
        Requirements.checkJvm();
        Requirements.checkMatrix(matrix, setup);
        this.setup = setup;
        this.rows = matrix.rows();
        MethodSpec spec = setup.spec();
        if (Partition.work(matrix) >= LONG_SOLVE_WORK) {
            Warmer.hurry();
        }
        Memory.require(
                "the solver",
                Map.of("its ranks", Team.bytes(setup.ranks(), spec.capacity(), spec.depth())),
                setup.ranks());
        // The ranks start first, so that they load the native library while this thread shares out the matrix.
        this.team = new Team(setup.ranks(), spec.capacity(), spec.depth(), setup.pinning());
        try {
            this.distribution = given != null ? given : setup.distribute(matrix);
            List<Distribution> all = spec.has(Algorithm.Trait.TRANSPOSE)
                    ? List.of(distribution, distribution.transposed())
                    : List.of(distribution);
            Footprint.check(matrix, setup, all);
            List<HaloPlan> plans = all.stream().map(HaloPlan::new).toList();
            this.solves = team.run(
                    Conditions.BARE,
                    rank -> new CheckedSolve(rank, localSystem(rank, setup, all, plans), spec::create));
        } catch (RuntimeException | Error failure) {
            team.close();
            throw failure;
        }
        Ghosts ghosts = distribution.ghosts();
        this.prepared = new Prepared(
                distribution.partition().kind(),
                ghosts.total(),
                Arrays.stream(ghosts.neighbours()).max().orElseThrow(),
                (double) (System.nanoTime() - start));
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

    /** Runs the method. If the observer throws, the run is cancelled and the exception passed on. */
    public Run run(double[] b, double @Nullable [] guess, Goal goal, Conditions conditions, Observer observer) {
        int exponent = Requirements.checkVector("the right-hand side", b, rows);
        if (guess != null) {
            Requirements.checkVector("the first guess", guess, rows);
        }
        CheckedSolve.Vectors vectors = new CheckedSolve.Vectors(b, exponent, guess, new double[rows]);
        boolean watched = conditions.measured() && !conditions.simulated();
        List<RankResult> results = team.run(
                conditions,
                rank -> {
                    CoreUse before = watched ? CoreUse.now() : CoreUse.UNKNOWN;
                    Outcome outcome = solves.get(rank.id()).solve(vectors, goal, observer.watcher(rank.id()));
                    return new RankResult(
                            outcome,
                            rank.recorder(),
                            rank.takeTape(),
                            watched ? CoreUse.now().since(before) : before);
                },
                observer::catchUp);
        return new Run(
                results.get(0).outcome,
                vectors.solution(),
                results.stream().map(RankResult::recorder).toList(),
                results.stream().map(RankResult::tape).filter(Objects::nonNull).toList(),
                results.stream().map(RankResult::use).toList(),
                team.placement(),
                team.hadCoreEach());
    }

    /**
     * {@return G on the wall clock: the time of one of this method's reductions on aligned ranks that await it at once}
     */
    public double pureReductionNanos(Conditions conditions, int repeats) {
        return PureReduction.nanos(team, conditions, setup.spec().width(), repeats);
    }

    /** Ends the run in progress, or else the next one. Any thread may call it. */
    public void cancel() {
        team.cancel();
    }

    /** Takes back a {@link #cancel} that no run has used. */
    public void resume() {
        team.resume();
    }

    @Override
    public void close() {
        team.close();
    }

    /** The lists hold the matrix, and perhaps its transpose. */
    private static LocalSystem localSystem(
            Rank rank, Setup setup, List<Distribution> distributions, List<HaloPlan> plans) {
        int id = rank.id();
        Distribution distribution = distributions.get(0);
        boolean transposable = plans.size() > 1;
        int ghosts = Math.max(
                distribution.ghosts().count(id),
                distributions.get(plans.size() - 1).ghosts().count(id));
        Layout layout = new Layout(distribution.partition().rows(id), ghosts);
        RowBlock block = plans.get(0).block(rank, layout, setup.kernels());
        Operator transposedBlock = transposable ? plans.get(1).block(rank, layout, setup.kernels()) : Operator.ABSENT;
        LocalPreconditioner preconditioner =
                switch (setup.preconditioner()) {
                    case NONE -> LocalPreconditioner.NONE;
                    case JACOBI -> new Jacobi(rank, block.rows());
                    case ILU0 -> new Ilu0(rank, block.rows(), setup.shift(), transposable);
                };
        Partition partition = distribution.partition();
        int first = partition.first(id);
        return new LocalSystem(
                distribution.matrix().rows(),
                row -> partition.rowAt(first + row),
                layout,
                distribution.exponent(),
                block,
                transposedBlock,
                preconditioner,
                setup.kernels());
    }
}
