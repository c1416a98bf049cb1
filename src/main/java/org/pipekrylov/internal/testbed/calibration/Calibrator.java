package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.testbed.measurement.StatusListener;

/** Finds the levels of the machine that some processes run on, and measures each. They call it together. */
public final class Calibrator {
    private Calibrator() {}

    /** Measures with so many ranks at work. Only the leader's result has the rates of work. */
    public static Hardware of(Processes processes, int ranks, StatusListener progress) {
        if (ranks < 2) {
            throw new IllegalArgumentException(
                    "measuring links and reductions takes at least two ranks with a core each, and there is only one");
        }
        FoundLevels found = FoundLevels.of(processes, ranks);
        Hierarchy levels = found.hierarchy();
        List<Hardware.Reduction> reductions = new ArrayList<>();
        for (int place : found.linked()) {
            progress.tell("measuring messages among " + found.ranksIn(place) + " ranks");
            List<Integer> pair = found.pairAt(place);
            MeasuredLink link = MessageBenchmark.link(processes, Collections.max(pair) + 1, pair.get(0), pair.get(1));
            levels = levels.with(place, level -> level.withLink(link));
            reductions.add(MessageBenchmark.reductions(processes, found.ranksIn(place)));
        }
        Hardware.Reduction widest = reductions.get(reductions.size() - 1);
        boolean movesOn = widest.busyNanos() < widest.nonBlockingNanos() / 2;
        IntBinaryOperator levelOf = found.levels();
        for (int index = 0; index < reductions.size(); index++) {
            levels = withStage(levels, levelOf, found.linked().get(index), reductions.get(index), movesOn);
        }
        List<Team> teams = Team.fillingEachLevel(processes, found);
        for (Team team : teams) {
            progress.tell("measuring the memory of " + team.ranks() + " ranks");
            Rates triad = Rates.of(team.triadBytesPerSecond());
            levels = levels.with(team.level(), level -> level.withMemory(triad));
        }
        WorkFit fit = new WorkFit(levels, WorkBenchmark.of(processes, teams, progress));
        progress.tell("fitting the rates");
        if (processes.leads()) {
            fit.improve();
        }
        return new Hardware(
                processes.host().describe(ranks),
                fit.hierarchy().levels(),
                levels.ranksPerNode(),
                fit.core(),
                null,
                List.of(),
                movesOn,
                ranks,
                fit.uncertainty());
    }

    /** {@return some levels, of which one has the stage that makes a butterfly as long as a measured reduction} */
    static Hierarchy withStage(
            Hierarchy levels, IntBinaryOperator levelOf, int place, Hardware.Reduction measured, boolean movesOn) {
        ToDoubleFunction<Boolean> added = blocking -> {
            DoubleUnaryOperator butterfly = nanos -> Butterfly.nanos(measured.ranks(), (from, to) -> {
                int level = levelOf.applyAsInt(from, to);
                Level.Stage inner = levels.stage(level);
                // Ranks that a launcher has dealt round a node meet at outer levels too.
                return levels.link(level).transitNanos(1)
                        + (level >= place ? nanos : inner == null ? 0 : inner.nanos(blocking));
            });
            double bare = butterfly.applyAsDouble(0);
            double left = measured.nanos(blocking) - bare;
            return left <= 0 ? 0 : left * left / Math.max(left, butterfly.applyAsDouble(left) - bare);
        };
        Level.Stage stage = new Level.Stage(
                added.applyAsDouble(true), added.applyAsDouble(false), measured.busyStageNanos(movesOn));
        return levels.with(place, level -> level.withStage(stage));
    }
}
