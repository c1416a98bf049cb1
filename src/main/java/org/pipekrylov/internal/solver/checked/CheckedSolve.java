package org.pipekrylov.internal.solver.checked;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.checked.Diagnosis.Defects;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.transform.Units;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.value.Status;

/**
 * One rank's part in a solve that can be trusted, whatever the method. A method's own residual only decides when to
 * look. The solution returned is the best one that was checked, and its true residual gives the {@linkplain
 * StoppingCriterion#verdict verdict}.
 */
public final class CheckedSolve implements RankSolver {
    /** The vectors that a solve keeps besides the method's. */
    public static final int OWN_VECTORS = Iterates.Storage.VECTORS;

    /** The values in the reduction of a check. */
    public static final int OWN_SUMS = Norms.SUMS;

    /** What the pieces of one solve work with. */
    record Parts(
            Rank rank,
            RankWorkspace space,
            LocalSystem prepared,
            KrylovMethod method,
            OperatorProbe probe,
            Iterates iterates,
            Supervisor supervisor) {}

    /**
     * This process's vectors of a solve, of which each rank touches only its own rows.
     *
     * @param guess the first guess, or null for zero
     * @param resumed an iterate of an earlier solve from that guess, which this goes on from, or null
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Vectors(double[] b, double @Nullable [] guess, double @Nullable [] resumed, double[] solution) {
        public Vectors(double[] b, double @Nullable [] guess, double[] solution) {
            this(b, guess, null, solution);
        }
    }

    private record Outcome(Status status, Norms residual, boolean badlyScaled) {}

    private final Rank rank;
    private final RankWorkspace space;
    private final Iterates.Storage storage;
    private final KrylovMethod method;

    private LocalSystem prepared;
    private OperatorProbe probe;

    /** Those of the last solve, and whether it has kept an iterate at its milestone. */
    private @Nullable Units lastUnits;

    private boolean passedMilestone;

    /** Allocates the vectors that every solve needs. Call it on the rank's thread. */
    public CheckedSolve(Rank rank, LocalSystem system, Function<RankWorkspace, ? extends KrylovMethod> factory) {
        this.rank = rank;
        prepared = system;
        space = new RankWorkspace(rank, system, !system.preconditioner().isIdentity());
        storage = new Iterates.Storage(space);
        probe = newProbe();
        method = space.make(factory);
    }

    /** Makes the next solve do all that the first one did. */
    public void forget() {
        probe = newProbe();
        space.use(prepared);
        space.forget();
    }

    /** Takes another system with the same layout. */
    public void use(LocalSystem system) {
        prepared = system;
        forget();
    }

    /** {@return the system that it solves} */
    public LocalSystem system() {
        return prepared;
    }

    @Override
    public Optional<SolveResult> solve(Vectors vectors, StoppingSettings stopping, IterationObserver observer) {
        return solve(vectors, stopping, observer, Supervisor.NOBODY);
    }

    /** Likewise, for as long as a supervisor allows it. */
    public Optional<SolveResult> solve(
            Vectors vectors, StoppingSettings stopping, IterationObserver observer, Supervisor supervisor) {
        prepared.places().gather(vectors.b, storage.b().values());
        if (vectors.guess != null) {
            prepared.places().gather(vectors.guess, storage.base().values());
        }
        Magnitudes magnitudes = Magnitudes.of(
                rank,
                prepared.layout(),
                storage.b().values(),
                vectors.guess == null ? null : storage.base().values());
        return magnitudes.finite()
                ? Optional.of(solve(vectors, magnitudes, stopping, observer, supervisor))
                : Optional.empty();
    }

    /** Writes this rank's rows of b - A x, after a solve that was allowed no iteration. */
    public void storeResidual(double[] out) {
        Objects.requireNonNull(lastUnits).storeRightHandSide(storage.residual().values(), out);
    }

    /** {@return whether the last solve has passed its milestone} If so, it writes this rank's rows of that iterate. */
    public boolean storeMilestone(double[] out) {
        if (passedMilestone) {
            Objects.requireNonNull(lastUnits).storeSolution(storage.lowest().values(), out);
        }
        return passedMilestone;
    }

    private SolveResult solve(
            Vectors vectors,
            Magnitudes magnitudes,
            StoppingSettings stopping,
            IterationObserver observer,
            Supervisor supervisor) {
        probe.probeOperator();
        Units units = new Units(
                prepared,
                magnitudes.largest(),
                magnitudes.smallest(),
                probe.nonlinearity().operator() <= Defects.SLIGHT);
        Iterates iterates = new Iterates(rank, space, storage, prepared, units, vectors);
        Parts parts = new Parts(rank, space, prepared, method, probe, iterates, supervisor);
        lastUnits = units;
        iterates.begin();
        RangeProjection projection = new RangeProjection(parts, stopping);
        double size = iterates.startFromGuess();
        StoppingCriterion criterion = StoppingCriterion.of(stopping, iterates, units);
        if (projection.projectIfUnsolvable(criterion)) {
            size = iterates.startFromGuess();
        }
        if (vectors.resumed != null) {
            size = iterates.startFrom(vectors.resumed);
        }
        boolean solvedAlready = criterion.isMetBy(iterates.bestNorms());
        if (!solvedAlready) {
            probe.probePreconditioner(iterates.residual);
        }

        RestartLoop loop = new RestartLoop(parts, stopping, criterion, observer);
        if (stopping.mode() == StoppingSettings.Mode.TIMED && !solvedAlready) {
            loop.repeat(size);
            // A run that was only timed has no verdict.
            Outcome timed = new Outcome(loop.ending().status(), iterates.storeBest(), false);
            return result(
                    timed, loop, iterates, diagnosis(Rounding.UNPROVEN, Defects.NONE, projection, timed.residual));
        }
        loop.converge(size, Double.POSITIVE_INFINITY);
        boolean unsolvable = projection.undoIfUndeclared();
        Norms residual = iterates.storeBest();
        boolean plainReached = criterion.isReachedBy(residual.plain());
        if (stopping.scalesRows() && !unsolvable && loop.mayGoOn() && ScaledStage.mayHelp(parts, criterion)) {
            residual = ScaledStage.run(parts, loop, criterion);
        }

        Status status = criterion.verdict(residual, loop.ending());
        Diagnosis diagnosis = stopping.explains(status)
                ? diagnosis(
                        loop.hasEndedACycle() ? Rounding.of(parts, criterion) : Rounding.UNPROVEN,
                        probe.asymmetry(),
                        projection,
                        residual)
                : diagnosis(Rounding.UNPROVEN, Defects.NONE, projection, residual);
        return result(
                new Outcome(status, residual, plainReached && !criterion.passesScaled(residual)),
                loop,
                iterates,
                diagnosis);
    }

    private Diagnosis diagnosis(Rounding rounding, Defects asymmetry, RangeProjection projection, Norms residual) {
        return new Diagnosis(
                rounding,
                prepared.properties().rowsSumToZero(),
                projection.shareSetAside(),
                residual.backward(),
                probe.nonlinearity(),
                asymmetry);
    }

    private SolveResult result(Outcome outcome, RestartLoop loop, Iterates iterates, Diagnosis diagnosis) {
        space.dropTemporaries();
        // A search for the cause of a failure uses that vector up.
        passedMilestone = loop.passedMilestone() && outcome.status == Status.CONVERGED;
        rank.lap(Phase.UPKEEP);
        Norms b = iterates.rightHandNorms();
        return new SolveResult(
                outcome.status,
                loop.ending(),
                loop.iterations(),
                loop.replacements(),
                loop.restarts(),
                iterates.solution(),
                Norms.share(outcome.residual.plain(), b.plain()),
                Norms.share(outcome.residual.scaled(), b.scaled()),
                outcome.badlyScaled,
                diagnosis,
                Accuracy.NOT_SOUGHT,
                null);
    }

    private OperatorProbe newProbe() {
        return new OperatorProbe(rank, prepared, space, storage.scratch(), storage.lowest());
    }
}
