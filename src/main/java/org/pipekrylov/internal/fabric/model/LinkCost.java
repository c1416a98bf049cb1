package org.pipekrylov.internal.fabric.model;

/** What a message of so many doubles costs on the virtual clock. */
public interface LinkCost {
    /** {@return the time from the start of sending to the end of receiving} */
    double transitNanos(int doubles);

    /** {@return the part of that for which the sender is busy} */
    double sendNanos(int doubles);

    /** {@return likewise the receiver} */
    double receiveNanos(int doubles);

    /** {@return for how long it keeps other messages off the link between two nodes} */
    double occupancyNanos(int doubles);

    /** {@return whether those times include copying the values into and out of the message} */
    boolean packs();
}
