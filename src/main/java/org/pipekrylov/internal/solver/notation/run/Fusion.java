package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pipekrylov.internal.solver.notation.Liveness.Live;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;
import org.pipekrylov.internal.solver.notation.Statement.Scalar;
import org.pipekrylov.internal.solver.notation.Statement.Update;

/** Groups updates that follow one another into passes, with the dot products that come next. */
final class Fusion {
    /** In names and operations. The JIT leaves a much larger loop scalar, or does not compile it at all. */
    private static final int LARGEST_PASS = 200;

    /** More sums than this do not stay in registers beside the updates, and are faster in a loop of their own. */
    private static final int MOST_FUSED_SUMS = 8;

    private static final int MOST_SUMS_OF_A_PASS = 24;

    final List<Stage> stages = new ArrayList<>();

    /** The place of a reduction at the top of the loop whose shares the loop's last pass computes, or -1. */
    final int carried;

    private final List<Live> open = new ArrayList<>();
    private int size;

    Fusion(List<Live> loop) {
        carried = carriedReduction(loop);
        for (int place = 0; place < loop.size(); place++) {
            Live live = loop.get(place);
            Statement statement = live.statement();
            if (statement instanceof Update update) {
                add(live, update.value().size());
                continue;
            } else if (statement instanceof Reduce reduce && place != carried) {
                addDots(distinct(reduce), place, live);
            } else if (!(statement instanceof Scalar scalar) || openReads(scalar.name())) {
                // Any other scalar is computed ahead of the pass.
                close();
            }
            stages.add(new Stage.Single(live, place));
        }
        if (carried < 0) {
            close();
        } else {
            close(distinct((Reduce) loop.get(carried).statement()), carried, lastOpen());
        }
    }

    /** {@return a reduction's dot products, but for those that repeat an earlier one} */
    static List<Dot> distinct(Reduce reduce) {
        Set<List<String>> seen = new HashSet<>();
        return reduce.dots().stream().filter(dot -> seen.add(dot.operands())).toList();
    }

    private static int carriedReduction(List<Live> loop) {
        return loop.get(0).statement() instanceof Reduce first
                        && distinct(first).size() <= MOST_FUSED_SUMS
                        && loop.get(loop.size() - 1).statement() instanceof Update
                ? 0
                : -1;
    }

    private void add(Live update, int itsSize) {
        if (size + itsSize > LARGEST_PASS) {
            close();
        }
        open.add(update);
        size += itsSize;
    }

    private void addDots(List<Dot> dots, int reduction, Live live) {
        if (dots.size() > MOST_FUSED_SUMS) {
            close();
        }
        int passes = Math.floorDiv(dots.size() - 1, MOST_SUMS_OF_A_PASS) + 1;
        for (int pass = 0; pass < passes; pass++) {
            close(dots.subList(pass * dots.size() / passes, (pass + 1) * dots.size() / passes), reduction, live);
        }
    }

    private boolean openReads(String scalar) {
        return open.stream().anyMatch(update -> update.statement().reads().contains(scalar));
    }

    private Live lastOpen() {
        return open.get(open.size() - 1);
    }

    private void close() {
        if (!open.isEmpty()) {
            close(List.of(), -1, lastOpen());
        }
    }

    private void close(List<Dot> dots, int reduction, Live last) {
        stages.add(new Stage.Sweep(List.copyOf(open), dots, reduction, last.after()));
        open.clear();
        size = 0;
    }
}
