package org.pipekrylov.internal.fabric.ring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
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
    private static final int HALO_NOISE = 1;

    private final Interconnect fabric;
    private final WaitStrategy waiter;
    private final List<LinkSender> reductionOutboxes = new ArrayList<>();
    private final List<LinkSender> haloOutboxes = new ArrayList<>();
    private final List<LinkReceiver> inboxes = new ArrayList<>();
    private @Nullable ButterflyAllreduce butterfly;
    private SharedSum.@Nullable Participant seat;
    private Allreduce collective;
    private RankClock clock;
    private @Nullable OsInterruptions interruptions;
    private Machine network = Machine.UNDELAYED;
    private boolean delayed;
    private int exchanges;

    RingRank(int id, Interconnect fabric) {
        super(id, fabric.size(), fabric.depth());
        this.fabric = fabric;
        this.waiter = fabric.waiter(id);
        this.clock = new RankClock(System::nanoTime, 0, waiter);
        this.collective = suitable(false);
    }

    void start(Instrumentation instrumentation, RankClock runClock) {
        network = instrumentation.machine();
        clock = runClock;
        delayed = network.delays();
        collective = suitable(instrumentation.timed());
        double perHop = network.reductionNanos() / Math.max(1, Butterfly.criticalHops(size()));
        reductionOutboxes.forEach(outbox -> outbox.reset(network, perHop, REDUCTION_NOISE));
        haloOutboxes.forEach(outbox -> outbox.reset(network, 0, HALO_NOISE));
        inboxes.forEach(inbox -> inbox.reset(network));
        collective.reset(network);
        interruptions = OsInterruptions.of(network.noise(), id());
        openBooks(instrumentation);
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        fabric.mailboxes().send(exchanges, id(), outgoing);
        barrier();
        return fabric.mailboxes().take(exchanges++, id());
    }

    @Override
    public List<Message> gather(Message own) {
        Message[] board = fabric.mailboxes().board(exchanges++);
        board[id()] = own;
        barrier();
        return List.of(board);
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
        collective.post(values, count, history());
    }

    @Override
    protected void collect(double[] sums) {
        collective.collect(sums);
    }

    @Override
    protected Halo connect(int channel, List<Halo.Send> sends, List<Halo.Receive> receives) {
        LinkSender[] out = sends.stream()
                .map(send -> outbox(fabric.haloLink(channel, id(), send.to(), send.positions().length), false))
                .toArray(LinkSender[]::new);
        LinkReceiver[] in = receives.stream()
                .map(receive -> inbox(fabric.haloLink(channel, receive.from(), id(), receive.count())))
                .toArray(LinkReceiver[]::new);
        // A preconditioner may be replaced in the middle of a run.
        Stream.of(out).forEach(outbox -> outbox.reset(network, 0, HALO_NOISE));
        Stream.of(in).forEach(inbox -> inbox.reset(network));
        return new RingHalo(this, sends, out, receives, in);
    }

    void pollWhileWaiting() {
        collective.pollWhileWaiting();
    }

    LinkSender outbox(Link link, boolean forReductions) {
        LinkSender outbox = new LinkSender(link, waiter, fabric.waiter(link.to));
        (forReductions ? reductionOutboxes : haloOutboxes).add(outbox);
        return outbox;
    }

    LinkReceiver inbox(Link link) {
        LinkReceiver inbox = new LinkReceiver(link);
        inboxes.add(inbox);
        return inbox;
    }

    /** Makes the butterfly's rings only when they are first needed. */
    ButterflyAllreduce allreduce() {
        if (butterfly == null) {
            butterfly = new ButterflyAllreduce(this, fabric.schedules().of(id()), fabric.width(), fabric.depth());
        }
        return butterfly;
    }

    RankClock clock() {
        return clock;
    }

    WaitStrategy waiter() {
        return waiter;
    }

    boolean delayed() {
        return delayed;
    }

    private void barrier() {
        double[] nothing = new double[1];
        reduce(nothing, nothing, 1);
    }

    private Allreduce suitable(boolean timedRun) {
        if (timedRun || !fabric.signals().crowded) {
            return allreduce();
        }
        if (seat == null) {
            seat = fabric.meeting().new Participant(id());
        }
        return seat;
    }
}
