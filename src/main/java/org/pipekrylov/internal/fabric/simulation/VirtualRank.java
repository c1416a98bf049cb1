package org.pipekrylov.internal.fabric.simulation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.OsInterruptions;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;

/** One rank's time on the virtual clock, which work advances and a wait moves to its deadline. */
final class VirtualRank {
    /** Null where only the total time is wanted. */
    private final @Nullable Recorder recorder;

    private final CoreSpeed speed;
    private final @Nullable OsInterruptions interruptions;
    private double now;

    /** Whether it looks at its links between chunks of work, and while it waits for a halo. */
    boolean polling;

    /** Pairs of instants, in order, between which the rank looked at its links. */
    private double[] pollIntervals = new double[0];

    private int logged;

    VirtualRank(@Nullable Recorder recorder, CoreSpeed speed, @Nullable OsInterruptions interruptions) {
        this.recorder = recorder;
        this.speed = speed;
        this.interruptions = interruptions;
    }

    double now() {
        return now;
    }

    @Nullable
    Recorder recorder() {
        return recorder;
    }

    /** Plays a step of the log, but for its last event. */
    void play(double[] step) {
        for (int at = 0; at < step.length - OperationLog.WIDTH; at += OperationLog.WIDTH) {
            OperationLog.Event event = OperationLog.Event.ALL[(int) step[at]];
            int first = (int) step[at + 1];
            if (event == OperationLog.Event.WORK) {
                work(OperationLog.Work.at(step, at));
            } else if (recorder != null) {
                switch (event) {
                    case COUNT -> recorder.count(Counter.ALL.get(first), step[at + 2]);
                    case BEGIN_ITERATIONS -> recorder.beginIterations(now);
                    case ITERATED -> recorder.iterated(first, now);
                    case END_ITERATIONS -> recorder.endIterations();
                    case BEGIN_UPKEEP -> recorder.beginUpkeep();
                    case END_UPKEEP -> recorder.endUpkeep();
                    default -> throw new IllegalStateException(event + " can only end a step");
                }
            }
        }
    }

    /** Copies some bytes into or out of messages. */
    void copy(double bytes) {
        spendUntil(Phase.HALO, now + bytes * speed.nanosPerByte(Phase.VECTOR, WorkKind.VECTOR_PASSES, 1));
    }

    /** Charges the time up to an instant, if that lies ahead. */
    void spendUntil(Phase phase, double instant) {
        if (instant > now) {
            if (recorder != null) {
                recorder.spent(phase, now, instant);
            }
            now = instant;
        }
    }

    /** Notes that the rank has been looking at its links since an instant. */
    void polledSince(double from) {
        if (logged == pollIntervals.length) {
            pollIntervals = Arrays.copyOf(pollIntervals, Math.max(256, 2 * logged));
        }
        pollIntervals[logged++] = from;
        pollIntervals[logged++] = now;
    }

    /** {@return when the rank handles a message that is ready at an instant} From now on it is waiting for it. */
    double handledAt(double instant) {
        int first = firstEndingFrom(instant);
        return Math.max(instant, first < logged ? pollIntervals[first] : now);
    }

    void forgetBefore(double instant) {
        int first = firstEndingFrom(instant);
        logged -= first;
        System.arraycopy(pollIntervals, first, pollIntervals, 0, logged);
    }

    private void work(OperationLog.Work work) {
        Phase phase = work.phase();
        double bytes = work.bytes();
        double pollBytes = work.pollBytes();
        if (recorder != null) {
            recorder.count(Counter.bytesOf(phase), bytes);
        }
        boolean chunked = polling && pollBytes > 0;
        double perByte = speed.nanosPerByte(work);
        for (double left = bytes; left > 0; left -= chunked ? pollBytes : left) {
            double nanos = (chunked ? Math.min(left, pollBytes) : left) * perByte;
            spendUntil(phase, now + nanos + (interruptions == null ? 0 : interruptions.during(nanos)));
            if (chunked) {
                polledSince(now);
            }
        }
    }

    private int firstEndingFrom(double instant) {
        int pair = 0;
        while (pair < logged && pollIntervals[pair + 1] < instant) {
            pair += 2;
        }
        return pair;
    }
}
