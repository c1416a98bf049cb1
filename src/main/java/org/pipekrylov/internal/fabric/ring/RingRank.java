package org.pipekrylov.internal.fabric.ring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.OsInterruptions;

/** A rank that is a thread: its ends of the links, and its clock. For that thread. */
final class RingRank extends Rank {
    private static final int REDUCTION_NOISE = 0;

    private final Interconnect interconnect;
    private final WaitStrategy waitStrategy;
    private final List<LinkSender> reductionSenders = new ArrayList<>();
    private final List<LinkReceiver> reductionReceivers = new ArrayList<>();
    private @Nullable ButterflyAllreduce butterfly;
    private SharedSum.@Nullable Participant participant;
    private Allreduce collective;
    private RankClock clock;
    private @Nullable OsInterruptions interruptions;
    private Machine machine = Machine.UNDELAYED;
    private boolean delayed;
    private int exchanges;

    RingRank(int id, Interconnect interconnect) {
        super(id, interconnect.size(), interconnect.depth());
        this.interconnect = interconnect;
        this.waitStrategy = interconnect.waitStrategy(id);
        this.clock = new RankClock(System::nanoTime, 0, waitStrategy);
        this.collective = suitable(false);
    }

    void start(Instrumentation instrumentation, RankClock runClock) {
        machine = instrumentation.machine();
        clock = runClock;
        delayed = machine.delays();
        collective = suitable(instrumentation.timed());
        double perHop = machine.reductionNanos() / Math.max(1, Butterfly.criticalHops(size()));
        reductionSenders.forEach(sender -> sender.reset(machine, perHop, REDUCTION_NOISE));
        reductionReceivers.forEach(receiver -> receiver.reset(machine));
        collective.reset(machine);
        interruptions = OsInterruptions.of(machine.noise(), id());
        startRecording(instrumentation);
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        interconnect.setupExchange().send(exchanges, id(), outgoing);
        barrier();
        return interconnect.setupExchange().take(exchanges++, id());
    }

    @Override
    public List<Message> gather(Message own) {
        return gather(own, List::copyOf);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T gather(Message own, Function<List<Message>, T> table) {
        SetupExchange shared = interconnect.setupExchange();
        shared.contribute(id(), own);
        barrier();
        if (leads()) {
            shared.tabulate(table);
        }
        barrier();
        return (T) shared.table();
    }

    @Override
    public double[] maxima(double... own) {
        return reduced(own, (part, count) -> collective.maximise(part, count, callHash()));
    }

    @Override
    public double[] totals(double... own) {
        return reduced(own, (part, count) -> reduce(part, part, count));
    }

    @Override
    public boolean stopAgreed() {
        return collective.stopAgreed();
    }

    @Override
    public boolean wantsPolls() {
        return collective.wantsPolls();
    }

    @Override
    public void poll(Phase working) {
        if (interruptions != null) {
            lap(working);
        }
        collective.poll(working);
    }

    @Override
    protected double endOfLap(Phase phase, double start) {
        if (interruptions != null && Phase.WORK.contains(phase)) {
            double now = clock.now();
            clock.awaitUntil(now + interruptions.during(now - start));
        }
        return clock.now();
    }

    @Override
    protected void post(double[] values, int count) {
        collective.post(values, count, callHash());
    }

    @Override
    protected void collect(double[] sums) {
        collective.collect(sums);
    }

    @Override
    protected Halo connect(int channel, List<Halo.Send> sends, List<Halo.Receive> receives) {
        LinkSender[] out = sends.stream()
                .map(send -> sender(haloLink(channel, id(), send.to(), send.positions().length)))
                .toArray(LinkSender[]::new);
        LinkReceiver[] in = receives.stream()
                .map(receive -> new LinkReceiver(haloLink(channel, receive.from(), id(), receive.count())))
                .toArray(LinkReceiver[]::new);
        return new RingHalo(this, sends, out, receives, in);
    }

    void pollWhileWaiting() {
        collective.pollWhileWaiting();
    }

    void awaitPosted() {
        collective.awaitPosted();
    }

    LinkSender reductionSender(Link link) {
        LinkSender sender = sender(link);
        reductionSenders.add(sender);
        return sender;
    }

    LinkReceiver reductionReceiver(Link link) {
        LinkReceiver receiver = new LinkReceiver(link);
        reductionReceivers.add(receiver);
        return receiver;
    }

    /** Makes the butterfly's rings only when they are first needed. */
    ButterflyAllreduce allreduce() {
        if (butterfly == null) {
            butterfly = new ButterflyAllreduce(
                    this, ButterflySchedule.of(id(), interconnect), interconnect.width(), interconnect.depth());
        }
        return butterfly;
    }

    RankClock clock() {
        return clock;
    }

    WaitStrategy waitStrategy() {
        return waitStrategy;
    }

    boolean delayed() {
        return delayed;
    }

    Machine machine() {
        return machine;
    }

    private Link haloLink(int channel, int from, int to, int count) {
        return interconnect.meet(channel, new Link(from, to, count, RingHalo.MESSAGES));
    }

    private LinkSender sender(Link link) {
        return new LinkSender(link, waitStrategy, interconnect.waitStrategy(link.to));
    }

    private void barrier() {
        totals(0);
    }

    /** Reduces as many values at a time as the links carry. */
    private double[] reduced(double[] own, ObjIntConsumer<double[]> inPlace) {
        double[] all = new double[own.length];
        for (int from = 0; from < own.length; from += interconnect.width()) {
            double[] part = Arrays.copyOfRange(own, from, Math.min(own.length, from + interconnect.width()));
            inPlace.accept(part, part.length);
            System.arraycopy(part, 0, all, from, part.length);
        }
        return all;
    }

    private Allreduce suitable(boolean timedRun) {
        if (timedRun || !interconnect.flags().oversubscribed) {
            return allreduce();
        }
        if (participant == null) {
            participant = interconnect.sharedSum().new Participant(id());
        }
        return participant;
    }
}
