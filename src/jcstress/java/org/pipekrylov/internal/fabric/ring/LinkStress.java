package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A message that is split into records and wraps around the ring is seen whole, with its stamps, or not yet. */
@JCStressTest
@Outcome(id = "0", expect = Expect.ACCEPTABLE, desc = "Not yet whole")
@Outcome(id = "1", expect = Expect.ACCEPTABLE, desc = "Whole")
@Outcome(expect = Expect.FORBIDDEN, desc = "Torn or stale")
@State
public class LinkStress {
    /** Three records. Three such messages come close to the end of the ring, and the fourth wraps. */
    private static final int LENGTH = 62;

    private final Link link = new Link(0, 1, LENGTH, 2);
    private final WaitStrategy waitStrategy = new WaitStrategy(new WaitStrategy.Flags(), 2);
    private final LinkSender sender = new LinkSender(link, waitStrategy, waitStrategy);
    private final LinkReceiver receiver = new LinkReceiver(link);
    private final double[] sent = new double[LENGTH];
    private final double[] received = new double[LENGTH];

    public LinkStress() {
        for (int earlier = 0; earlier < 3; earlier++) {
            sender.send(sent, LENGTH, 0, 0, Link.type(0, false));
            receiver.tryReceive(received, 0, LENGTH, 0);
            receiver.release();
        }
        Arrays.setAll(sent, i -> i + 1);
    }

    @Actor
    public void send() {
        sender.send(sent, LENGTH, 7, 5, Link.type(0, true));
    }

    @Actor
    public void receive(I_Result result) {
        boolean whole = false;
        for (int attempt = 0; attempt < 8 && !whole; attempt++) {
            whole = receiver.tryReceive(received, 0, LENGTH, 0);
        }
        boolean right = Arrays.equals(sent, received)
                && receiver.arrival() == 7
                && receiver.lastPosted() == 5
                && receiver.stop();
        result.r1 = !whole ? 0 : right ? 1 : -1;
    }
}
