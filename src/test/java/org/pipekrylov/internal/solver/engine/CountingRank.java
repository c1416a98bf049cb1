package org.pipekrylov.internal.solver.engine;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;

/** Passes on the calls of a set-up to a real rank, and counts them. */
final class CountingRank extends Rank {
    /** The walks through the butterfly. An exchange ends with one, and a table takes two. */
    long reductions;

    /** Those sent or received outside the butterfly. */
    long messages;

    private final Rank real;

    CountingRank(Rank real) {
        super(real.id(), real.size(), 1);
        this.real = real;
    }

    @Override
    public List<Message> gather(Message own) {
        messages += size();
        return real.gather(own);
    }

    @Override
    public <T> T gather(Message own, Function<List<Message>, T> table) {
        reductions += 2;
        return real.gather(own, table);
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        SortedMap<Integer, Message> incoming = real.exchange(outgoing);
        reductions++;
        messages += outgoing.size() + incoming.size();
        return incoming;
    }

    @Override
    public double[] maxima(double... own) {
        reductions++;
        return real.maxima(own);
    }

    @Override
    public double[] totals(double... own) {
        reductions++;
        return real.totals(own);
    }

    @Override
    public boolean stopAgreed() {
        return false;
    }

    @Override
    public boolean wantsPolls() {
        return false;
    }

    @Override
    public void poll(Phase working) {}

    @Override
    protected double endOfLap(Phase phase, double start) {
        return start;
    }

    @Override
    protected void post(double[] values, int count) {
        reductions++;
        real.begin(values, count);
    }

    @Override
    protected void collect(double[] sums) {
        real.end(sums);
    }

    @Override
    protected Halo connect(int channel, List<Halo.Send> sends, List<Halo.Receive> receives) {
        Halo halo = real.halo(sends, receives);
        return new Halo() {
            @Override
            public void begin(double[] vector) {
                messages += sends.size() + receives.size();
                halo.begin(vector);
            }

            @Override
            public void end(double[] vector) {
                halo.end(vector);
            }
        };
    }
}
