package org.pipekrylov.internal.fabric.ring;

import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.Signal;
import org.openjdk.jcstress.annotations.State;

/** A rank that waits for its turn always gets the one that another gives up. */
@JCStressTest(Mode.Termination)
@Outcome(id = "TERMINATED", expect = Expect.ACCEPTABLE, desc = "Admitted")
@Outcome(expect = Expect.FORBIDDEN, desc = "The turn was lost")
@State
public class RunQueueStress {
    private final WaitStrategy.Flags flags = new WaitStrategy.Flags();

    /** Takes every turn, and leaves nobody waiting. */
    public RunQueueStress() {
        RunQueue queue = Objects.requireNonNull(RunQueue.of(RankThreads.MAX_RANKS));
        flags.queue = queue;
        while (!queue.anyWaits()) {
            queue.enter(rank());
        }
        queue.leave();
    }

    @Actor
    public void await() {
        rank().awaitFirstTurn();
    }

    @Signal
    public void leave() {
        rank().endTurn();
    }

    private WaitStrategy rank() {
        return new WaitStrategy(flags, RankThreads.MAX_RANKS);
    }
}
