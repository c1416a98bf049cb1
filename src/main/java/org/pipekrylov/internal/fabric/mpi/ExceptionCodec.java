package org.pipekrylov.internal.fabric.mpi;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Set;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.MisuseException;

/** Carries what one process threw to the others, with its class and its stack. */
final class ExceptionCodec {
    private static final Set<Class<?>> PARTS = Set.of(
            Object[].class,
            Boolean.class,
            Character.class,
            Number.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            StackTraceElement.class,
            StackTraceElement[].class,
            ArrayList.class,
            Collections.emptyList().getClass());

    private ExceptionCodec() {}

    /** The message has a description, and then the exception itself if that can be written. */
    static Message packed(Throwable thrown) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(thrown);
        } catch (IOException | RuntimeException unwritable) {
            bytes.reset();
        }
        byte[] written = bytes.toByteArray();
        return new Message(
                Message.ofText(thrown.toString()).ints(),
                IntStream.range(0, written.length).mapToDouble(k -> written[k]).toArray());
    }

    /** {@return a copy of the exception, or else one that describes it} */
    static Throwable unpacked(Message message, int process) {
        byte[] bytes = new byte[message.doubles().length];
        for (int k = 0; k < bytes.length; k++) {
            bytes[k] = (byte) message.doubles()[k];
        }
        String description = "process " + process + " failed: " + message.text();
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            in.setObjectInputFilter(ObjectInputFilter.allowFilter(
                    type -> Throwable.class.isAssignableFrom(type)
                            || Enum.class.isAssignableFrom(type)
                            || PARTS.contains(type),
                    ObjectInputFilter.Status.REJECTED));
            return (Throwable) in.readObject();
        } catch (IOException | ClassNotFoundException unknownHere) {
            return new MisuseException(description);
        }
    }
}
