package org.pipekrylov.internal.fabric.ring;

import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.value.Progress;

/**
 * When the steps of a rank's reductions count as having happened, and what they cost it: the timing model of the {@link
 * ButterflyAllreduce}. Data moves as early as it can, and stamps say when it counts as having moved. Only the end of a
 * reduction waits for a stamp, so a rank with other work pays nothing for latency. For that rank's thread.
 */
final class ReductionTiming {
    private final RingRank rank;
    private Progress progress = Progress.OFFLOAD;

    /** The added latency of a rank that has no hop to put it on. */
    private double loneNanos;

    /** Send and receive overheads that the rank has incurred and not yet sat out. */
    private double owedNanos;

    ReductionTiming(RingRank rank) {
        this.rank = rank;
    }

    void reset(Machine machine) {
        progress = machine.progress();
        loneNanos = rank.size() == 1 ? machine.reductionNanos() : 0;
    }

    boolean forwardsWhileComputing() {
        return progress != Progress.NONE;
    }

    /** Under offload the rank pays only for the first send and the last receive, and the network for the rest. */
    void sent(PendingReduction reduction, double overheadNanos, boolean first) {
        if (progress != Progress.OFFLOAD) {
            reduction.ready += overheadNanos;
        }
        owedNanos += first || progress != Progress.OFFLOAD ? overheadNanos : 0;
    }

    /** {@return whether a message that is in the ring may be handled yet} If so, it counts as handled. */
    boolean receives(PendingReduction reduction, LinkReceiver receiver) {
        if (progress == Progress.OFFLOAD) {
            reduction.ready = Math.max(reduction.ready, receiver.arrival());
            return true;
        }
        double handled =
                rank.clock().handledAt(Math.max(reduction.ready, receiver.arrival() - receiver.overheadNanos()));
        if (Double.isNaN(handled)) {
            return false;
        }
        reduction.ready = handled + receiver.overheadNanos();
        owedNanos += receiver.overheadNanos();
        return true;
    }

    void posted(PendingReduction reduction) {
        reduction.ready += loneNanos;
        pay(reduction.posted);
        reduction.overheadNanos = rank.lap(Phase.EXPOSED) - reduction.posted;
    }

    /** Charges a poll, which began at an instant, to the oldest reduction. */
    void polled(PendingReduction reduction, double from) {
        pay(from);
        reduction.overheadNanos += rank.lap(Phase.EXPOSED) - from;
    }

    /** Overheads cost nothing while the rank is waiting anyway. */
    void forwardedWhileWaiting() {
        owedNanos = 0;
    }

    /** Notes that the rank begins to wait for a lone reduction of which it still has stages to forward. */
    void waitsToForward(PendingReduction reduction, double from) {
        if (progress == Progress.NONE && from > reduction.ready) {
            // The later stages are in effect posted only now, so whoever waits for this rank suffers imbalance.
            reduction.lastPosted = from;
        }
    }

    /** Sits out the overheads of a wait, once all its data is there. */
    void arrived(double from, double lastOverheadNanos) {
        owedNanos += progress == Progress.OFFLOAD ? lastOverheadNanos : 0;
        pay(from);
    }

    boolean early(PendingReduction reduction) {
        return rank.delayed() && Double.isNaN(rank.clock().handledAt(reduction.ready));
    }

    /** Charges a wait that has ended. The data was late if the rank had to wait for it, and not only for its stamp. */
    void ended(PendingReduction reduction, double from, boolean dataWasLate) {
        if (rank.timed()) {
            double to = rank.clock().now();
            rank.lapAt(Phase.IMBALANCE, Math.max(from, Math.min(to, reduction.lastPosted)));
            rank.lapAt(Phase.EXPOSED, to);
            double waitStart = from - reduction.overheadNanos;
            rank.recorder()
                    .reduced(
                            reduction.lastPosted,
                            dataWasLate ? to : reduction.ready,
                            waitStart,
                            to,
                            waitStart - reduction.posted);
        }
    }

    private void pay(double from) {
        if (owedNanos > 0) {
            rank.clock().awaitUntil(from + owedNanos);
            owedNanos = 0;
        }
    }
}
