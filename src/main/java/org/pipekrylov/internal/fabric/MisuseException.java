package org.pipekrylov.internal.fabric;

/** A method has broken the rules that all ranks must keep. */
public final class MisuseException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public MisuseException(String message) {
        super(message);
    }

    public static MisuseException disagreement(String evidence) {
        return new MisuseException("the ranks disagree: " + evidence
                + ". Every rank must make the same calls in the same order, so a method may decide on"
                + " reduced values only");
    }
}
