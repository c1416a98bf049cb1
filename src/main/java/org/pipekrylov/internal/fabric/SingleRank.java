package org.pipekrylov.internal.fabric;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pipekrylov.internal.fabric.measure.Phase;

/** The only rank, with no thread or clock of its own. Its reductions have nothing to add. */
public final class SingleRank extends Rank {
    private double[] posted = {};

    public SingleRank() {
        super(0, 1, 1);
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        return new TreeMap<>(outgoing);
    }

    @Override
    public List<Message> gather(Message own) {
        return List.of(own);
    }

    @Override
    public double[] maxima(double... own) {
        return own.clone();
    }

    @Override
    public double[] totals(double... own) {
        return own.clone();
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
        posted = Arrays.copyOf(values, count);
    }

    @Override
    protected void collect(double[] sums) {
        System.arraycopy(posted, 0, sums, 0, posted.length);
    }

    @Override
    protected Halo connect(int channel, List<Halo.Send> sends, List<Halo.Receive> receives) {
        return new Halo() {
            @Override
            public void begin(double[] vector) {}

            @Override
            public void end(double[] vector) {}
        };
    }
}
