package org.pipekrylov.internal.engine;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.PureReduction;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.Team;
import org.pipekrylov.internal.host.CoreUse;
import org.pipekrylov.internal.host.Memory;
import org.pipekrylov.internal.measure.Recorder;
import org.pipekrylov.internal.method.CheckedSolve;
import org.pipekrylov.internal.method.Goal;
import org.pipekrylov.internal.method.LocalSystem;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.method.Outcome;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.LocalPreconditioner;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.operator.RowBlock;
import org.pipekrylov.matrix.SparseMatrix;

/** A matrix shared out among ranks, factored, and ready for any number of runs, one at a time. */
public final class Engine implements AutoCloseable {
    private record RankResult(Outcome outcome, Recorder recorder, CoreUse use) {}

    private final Setup setup;
    private final int rows;
    private final Team team;
    private final List<CheckedSolve> solves;

    public Engine(SparseMatrix matrix, Setup setup) {
        Requirements.checkJvm();
        Requirements.checkMatrix(matrix, setup);
        this.setup = setup;
        this.rows = matrix.rows();
        MethodSpec spec = setup.spec();
        Memory.require(
                "the solver",
                Map.of("its ranks", Team.bytes(setup.ranks(), spec.capacity(), spec.depth())),
                setup.ranks());
        // The ranks start first, so that they load the native library while this thread shares out the matrix.
        this.team = new Team(setup.ranks(), spec.capacity(), spec.depth(), setup.pinning());
        try {
            Distribution distribution = new Distribution(matrix, setup.ranks());
            Distribution transposed = spec.has(MethodSpec.Trait.TRANSPOSE) ? distribution.transposed() : null;
            Footprint.check(
                    matrix, setup, transposed == null ? List.of(distribution) : List.of(distribution, transposed));
            this.solves = team.run(
                    Conditions.BARE,
                    rank -> new CheckedSolve(
                            rank, localSystem(rank, setup, distribution, transposed), spec, setup.tuning()));
        } catch (RuntimeException | Error failure) {
            team.close();
            throw failure;
        }
    }

    public Setup setup() {
        return setup;
    }

    /** {@return how many vectors the method keeps} */
    public int vectors() {
        return solves.get(0).vectors();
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
                            outcome, rank.recorder(), watched ? CoreUse.now().since(before) : before);
                },
                observer::catchUp);
        return new Run(
                results.get(0).outcome,
                vectors.solution(),
                results.stream().map(RankResult::recorder).toList(),
                results.stream().map(RankResult::use).toList(),
                team.placement(),
                team.hadCoreEach());
    }

    /** {@return G, the time of one of this method's reductions on aligned ranks that await it at once} */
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

    private static LocalSystem localSystem(
            Rank rank, Setup setup, Distribution distribution, @Nullable Distribution transposed) {
        int id = rank.id();
        int ghosts = Math.max(
                distribution.ghosts().count(id),
                transposed == null ? 0 : transposed.ghosts().count(id));
        Layout layout = new Layout(distribution.partition().rows(id), ghosts);
        RowBlock block = distribution.block(rank, layout, setup.kernels());
        Operator transposedBlock = transposed != null
                ? transposed.block(rank, layout, setup.kernels())
                : (x, y) -> {
                    throw new IllegalStateException(setup.method() + " is not listed as needing the transpose");
                };
        LocalPreconditioner preconditioner =
                switch (setup.preconditioner()) {
                    case NONE -> LocalPreconditioner.NONE;
                    case JACOBI -> block.jacobi();
                    case ILU0 -> block.ilu0(setup.shift(), transposed != null);
                };
        return new LocalSystem(
                distribution.partition().end(rank.size() - 1),
                distribution.partition().first(id),
                layout,
                distribution.exponent(),
                block,
                transposedBlock,
                preconditioner,
                setup.kernels());
    }
}
