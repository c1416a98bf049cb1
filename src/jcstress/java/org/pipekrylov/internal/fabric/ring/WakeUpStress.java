package org.pipekrylov.internal.fabric.ring;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.Signal;
import org.openjdk.jcstress.annotations.State;

/** A rank that parks for a message is always woken by its sender. */
@JCStressTest(Mode.Termination)
@Outcome(id = "TERMINATED", expect = Expect.ACCEPTABLE, desc = "Woken")
@Outcome(expect = Expect.FORBIDDEN, desc = "The wake-up was lost")
@State
public class WakeUpStress {
    private final WaitStrategy.Flags flags = new WaitStrategy.Flags();
    private final WaitStrategy receiver = new WaitStrategy(flags, RankThreads.MAX_RANKS);
    private final Link link = new Link(0, 1, 1, 1);

    private final LinkReceiver linkReceiver = new LinkReceiver(link);

    public WakeUpStress() {
        flags.sharing = true;
    }

    @Actor
    public void receive() {
        double[] value = new double[1];
        for (int attempt = 0; !linkReceiver.tryReceive(value, 0, 1, 0); attempt++) {
            receiver.awaitMessage(attempt);
        }
    }

    @Signal
    public void send() {
        new LinkSender(link, new WaitStrategy(flags, RankThreads.MAX_RANKS), receiver)
                .send(new double[1], 1, 0, 0, Link.type(0, false));
    }
}
