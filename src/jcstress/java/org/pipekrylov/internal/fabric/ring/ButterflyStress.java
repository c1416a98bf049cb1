package org.pipekrylov.internal.fabric.ring;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.DD_Result;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;

/**
 * Three ranks, so that one folds in, with two reductions in flight. The second actor plays ranks 0 and 2, so that two
 * cores are enough.
 */
@JCStressTest
@Outcome(id = "777.0, 777.0", expect = Expect.ACCEPTABLE, desc = "Every rank has both sums, in order")
@Outcome(expect = Expect.FORBIDDEN, desc = "A value was lost, repeated or overtaken")
@State
public class ButterflyStress {
    private final Interconnect interconnect = new Interconnect(3, 1, 2);
    private final Rank folding = new RingRank(0, interconnect);
    private final Rank middle = new RingRank(1, interconnect);
    private final Rank last = new RingRank(2, interconnect);

    @Actor
    public void middle(DD_Result result) {
        post(middle);
        middle.poll(Phase.SPMV);
        result.r1 = collect(middle);
    }

    @Actor
    public void others(DD_Result result) {
        post(folding);
        post(last);
        double ofLast = collect(last);
        result.r2 = collect(folding) == ofLast ? ofLast : Double.NaN;
    }

    private static void post(Rank rank) {
        rank.begin(new double[] {1 << rank.id()}, 1);
        rank.begin(new double[] {11 << rank.id()}, 1);
    }

    private static double collect(Rank rank) {
        double[] first = new double[1];
        double[] second = new double[1];
        rank.end(first);
        rank.end(second);
        return 100 * first[0] + second[0];
    }
}
