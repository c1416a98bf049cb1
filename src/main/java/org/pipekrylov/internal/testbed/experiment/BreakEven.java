package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/**
 * The rank count from which a pipelined solver beats every solver that blocks, with the same preconditioner. Those of
 * its own family are the rivals, if there are any. Iterations that differ only by rounding count as equally many.
 *
 * @param lastLoss the most ranks below the first win on which it clearly loses, or 0
 * @param firstWin the fewest on which it clearly wins, or 0
 * @param gain how many times as fast as its best rival it is there, or else on the most ranks
 * @param lossAgain the fewest above the first win on which it clearly loses, or 0
 */
public record BreakEven(MeasuredSolver solver, int lastLoss, int firstWin, double gain, int lossAgain) {
    /** {@return that of each pipelined solver that has rivals, given points of ascending rank count} */
    public static List<BreakEven> of(List<List<Measurement>> points) {
        if (points.size() < 2) {
            return List.of();
        }
        List<Measurement> last = points.get(points.size() - 1);
        List<BreakEven> all = new ArrayList<>();
        for (int solver = 0; solver < last.size(); solver++) {
            if (hides(last.get(solver))) {
                of(points, solver, rivals(last, last.get(solver))).ifPresent(all::add);
            }
        }
        return all;
    }

    private static Optional<BreakEven> of(List<List<Measurement>> points, int solver, List<Integer> rivals) {
        int lastLoss = 0;
        int firstWin = 0;
        int lossAgain = 0;
        double gain = Double.NaN;
        for (List<Measurement> point : points) {
            Measurement run = point.get(solver);
            List<Estimate> others = rivals.stream()
                    .flatMap(rival -> withoutLuck(point.get(rival), run).stream())
                    .toList();
            if (run.score().isEmpty() || others.isEmpty()) {
                continue;
            }
            Estimate own = run.score().get();
            boolean loses = others.stream().anyMatch(other -> other.beats(own));
            if (firstWin == 0) {
                gain = others.stream().mapToDouble(Estimate::nanos).min().orElseThrow() / own.nanos();
                lastLoss = loses ? run.ranks() : lastLoss;
                firstWin = others.stream().allMatch(own::beats) ? run.ranks() : 0;
            } else if (loses && lossAgain == 0) {
                lossAgain = run.ranks();
            }
        }
        return Double.isNaN(gain)
                ? Optional.empty()
                : Optional.of(new BreakEven(points.get(0).get(solver).solver(), lastLoss, firstWin, gain, lossAgain));
    }

    private static List<Integer> rivals(List<Measurement> point, Measurement run) {
        List<Integer> blocking = IntStream.range(0, point.size())
                .filter(index -> !hides(point.get(index))
                        && point.get(index)
                                .solver()
                                .condition()
                                .equals(run.solver().condition())
                        && point.get(index)
                                .settings()
                                .preconditioner()
                                .equals(run.settings().preconditioner()))
                .boxed()
                .toList();
        List<Integer> kin = blocking.stream()
                .filter(index -> point.get(index)
                        .settings()
                        .method()
                        .family()
                        .equals(run.settings().method().family()))
                .toList();
        return kin.isEmpty() ? blocking : kin;
    }

    private static boolean hides(Measurement run) {
        return run.profile().perIteration(Counter.HIDING_SPMVS)
                        + run.profile().perIteration(Counter.HIDING_PRECONDITIONER_SOLVES)
                > 0;
    }

    private static Optional<Estimate> withoutLuck(Measurement rival, Measurement run) {
        boolean luck = run.solve() != null
                && Verdict.of(List.of(rival, run)).differByRounding()
                && rival.solveResult().iterations() > 0;
        double factor = luck
                ? (double) run.solveResult().iterations() / rival.solveResult().iterations()
                : 1;
        return rival.score().map(time -> time.at(factor * time.nanos()));
    }
}
