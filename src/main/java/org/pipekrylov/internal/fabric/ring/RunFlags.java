package org.pipekrylov.internal.fabric.ring;

/** What every rank of a team may be told from outside its links. Any thread may use it. */
final class RunFlags {
    /** A rank has failed, so whoever waits must give up. */
    volatile boolean aborted;

    /** The user wants the run to end. Ranks act on it only once a reduction has carried it to all of them. */
    volatile boolean cancelled;

    /** Whether the only rank runs on the thread that asked for it, whose interrupt then cancels. */
    volatile boolean onCaller;

    /** The ranks of this run do not have a core each. Set only between runs. */
    volatile boolean crowded;
}
