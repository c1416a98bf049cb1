package org.pipekrylov.internal.common;

/** Bad input, told in words that an {@link Audience} reads in its own way. Its message is that for Java. */
public class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String marked;

    public BadInputException(String marked) {
        super(Audience.JAVA.read(marked));
        this.marked = marked;
    }

    /** {@return the message of anything thrown, with its marks if it has some} */
    public static String marked(Throwable thrown) {
        return thrown instanceof BadInputException refusal ? refusal.marked : String.valueOf(thrown.getMessage());
    }
}
