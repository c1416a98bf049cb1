package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/**
 * The rank count from which a pipelined solver beats every solver of its family that blocks, with the same
 * preconditioner. Iterations that differ only by rounding count as equally many.
 *
 * @param ranks the fewest on which it clearly wins, or else the most on which it could be compared
 * @param pays whether it clearly wins there
 * @param rival the fastest that blocks there
 * @param gain how many times as fast as that one it is
 * @param lastLoss the most ranks below those on which it clearly loses, or 0
 * @param lossAgain the fewest above them on which it does, or 0
 */
public record BreakEven(
        MeasuredSolver solver,
        int ranks,
        boolean pays,
        MeasuredSolver rival,
        double gain,
        int lastLoss,
        int lossAgain) {
    /** A pipelined solver against its rivals, on one rank count. */
    private record Contest(Measurement run, Measurement best, double gain, boolean won, boolean lost) {}

    /** {@return that of each pipelined solver that has rivals, given points of ascending rank count} */
    public static List<BreakEven> of(List<List<Measurement>> points) {
        if (points.size() < 2) {
            return List.of();
        }
        List<Measurement> last = points.get(points.size() - 1);
        List<BreakEven> all = new ArrayList<>();
        for (int solver = 0; solver < last.size(); solver++) {
            int own = solver;
            List<Integer> rivals = IntStream.range(0, last.size())
                    .filter(other -> rivals(last.get(other), last.get(own)))
                    .boxed()
                    .toList();
            List<Contest> contests = points.stream()
                    .flatMap(point -> contest(
                            point.get(own), rivals.stream().map(point::get).toList())
                            .stream())
                    .toList();
            if (!contests.isEmpty()) {
                all.add(decidedBy(contests));
            }
        }
        return all;
    }

    private static BreakEven decidedBy(List<Contest> contests) {
        Contest first = contests.stream().filter(Contest::won).findFirst().orElse(contests.get(contests.size() - 1));
        int ranks = first.run.ranks();
        List<Integer> losses = contests.stream()
                .filter(Contest::lost)
                .map(each -> each.run.ranks())
                .toList();
        return new BreakEven(
                first.run.solver(),
                ranks,
                first.won,
                first.best.solver(),
                first.gain,
                losses.stream().filter(count -> count < ranks).reduce(0, Math::max),
                losses.stream().filter(count -> count > ranks).findFirst().orElse(0));
    }

    private static Optional<Contest> contest(Measurement run, List<Measurement> rivals) {
        List<Measurement> timed =
                rivals.stream().filter(rival -> rival.score().isPresent()).toList();
        if (run.score().isEmpty() || timed.isEmpty()) {
            return Optional.empty();
        }
        Estimate own = run.score().get();
        Measurement best = Collections.min(timed, Comparator.comparingDouble(rival -> withoutLuck(rival, run)
                .nanos()));
        return Optional.of(new Contest(
                run,
                best,
                withoutLuck(best, run).nanos() / own.nanos(),
                timed.stream().allMatch(rival -> own.beats(withoutLuck(rival, run))),
                timed.stream().anyMatch(rival -> withoutLuck(rival, run).beats(own))));
    }

    private static boolean rivals(Measurement blocking, Measurement pipelined) {
        return hides(pipelined)
                && !hides(blocking)
                && blocking.solver().condition().equals(pipelined.solver().condition())
                && blocking.settings()
                        .preconditioner()
                        .equals(pipelined.settings().preconditioner())
                && blocking.settings()
                        .method()
                        .family()
                        .equals(pipelined.settings().method().family());
    }

    private static boolean hides(Measurement run) {
        return run.profile().perIteration(Counter.HIDING_SPMVS)
                        + run.profile().perIteration(Counter.HIDING_PRECONDITIONER_SOLVES)
                > 0;
    }

    private static Estimate withoutLuck(Measurement rival, Measurement run) {
        boolean luck = run.solve() != null
                && Verdict.of(List.of(rival, run)).differByRounding()
                && rival.solveResult().iterations() > 0;
        Estimate time = rival.score().orElseThrow();
        return luck
                ? time.at(time.nanos()
                        * run.solveResult().iterations()
                        / rival.solveResult().iterations())
                : time;
    }
}
