package org.pipekrylov.internal.files.petsc;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;

/**
 * The numbers of a PETSc file, which are big-endian. Their sizes are those of the PETSc that wrote it, and the file
 * does not state them. An integer's shows in the first class id, and a value's in where the first object ends.
 */
final class PetscInput {
    /** The class ids of all that PETSc can write lie in this range. */
    private static final int FIRST_CLASS = 1_211_211;

    private static final int LAST_CLASS = 1_211_226;
    private static final int CHUNK = 1 << 14;

    private final DataInputStream in;
    private final String name;
    private final boolean wideIntegers;
    private final byte[] buffer = new byte[Long.BYTES * CHUNK];
    private final ScalarEvidence evidence = new ScalarEvidence();

    /** 0 until some values have been read. */
    private int valueBytes;

    PetscInput(InputStream source, String name) throws IOException {
        in = new DataInputStream(new BufferedInputStream(source, buffer.length));
        this.name = name;
        wideIntegers = ByteBuffer.wrap(peek(Integer.BYTES)).getInt() == 0;
    }

    BadContentException damaged(String fault) {
        return new BadContentException(name, "this PETSc file is damaged: " + fault);
    }

    boolean hasEnded() throws IOException {
        return peek(1).length == 0;
    }

    long integer() throws IOException {
        return wideIntegers ? in.readLong() : in.readInt();
    }

    /** {@return the class of the next object} */
    long classId() throws IOException {
        long id = integer();
        if (id < FIRST_CLASS || id > LAST_CLASS) {
            throw damaged("an object is followed by other data than the next");
        }
        return id;
    }

    /** {@return some integers, each of which must be from 0 to a bound} */
    int[] integers(int count, long most, String what) throws IOException {
        int size = wideIntegers ? Long.BYTES : Integer.BYTES;
        int[] read = new int[0];
        for (int done = 0; done < count; ) {
            ByteBuffer chunk = next(Math.min(CHUNK, count - done) * size);
            read = withRoom(read, done + chunk.remaining() / size, count);
            while (chunk.hasRemaining()) {
                long value = wideIntegers ? chunk.getLong() : chunk.getInt();
                if (value < 0 || value > most) {
                    throw damaged(what + " is " + value + ", but must be from 0 to " + most);
                }
                read[done++] = (int) value;
            }
        }
        return read;
    }

    /** {@return the values that end an object, by their place} A sparse matrix has the lengths of its rows. */
    IntToDoubleFunction values(int count, int @Nullable [] rowLengths) throws IOException {
        int[] first = words(count);
        if (count > 0 && valueBytes == 0 && atObjectEnd()) {
            valueBytes = Float.BYTES;
            if (hasEnded() && areHalvesOfDoubles(first)) {
                throw new EOFException();
            }
        }
        if (count == 0 || valueBytes == Float.BYTES) {
            return place -> Float.intBitsToFloat(first[place]);
        }
        int[] second = words(count);
        if (valueBytes == 0 && !atObjectEnd()) {
            throw neitherSingleNorDouble(count);
        }
        valueBytes = Double.BYTES;
        IntToLongFunction bits = place -> (long) word(first, second, 2L * place) << Integer.SIZE
                | Integer.toUnsignedLong(word(first, second, 2L * place + 1));
        evidence.weigh(bits, count);
        if (rowLengths != null) {
            evidence.weighRows(bits, rowLengths);
        }
        return place -> Double.longBitsToDouble(bits.applyAsLong(place));
    }

    /** Refuses the values that were read as doubles, unless they are unlike pairs of floats. */
    void requireReal() throws BadContentException {
        ScalarEvidence.Verdict verdict = evidence.verdict();
        if (verdict != ScalarEvidence.Verdict.REAL) {
            throw new BadContentException(
                    name,
                    (verdict == ScalarEvidence.Verdict.COMPLEX
                                    ? "to judge by their bits, " + FileErrors.COMPLEX
                                    : "the values may be real doubles or single-precision complex numbers,"
                                            + " and a PETSc file does not say which")
                            + "; if they are real, give --petsc-real,"
                            + " or in Java call readRealMatrix or readRealVectors");
        }
    }

    private BadContentException neitherSingleNorDouble(int count) throws IOException {
        try {
            in.skipNBytes((long) Double.BYTES * count);
            if (atObjectEnd()) {
                return new BadContentException(name, FileErrors.COMPLEX + "; or else they have quadruple precision");
            }
        } catch (EOFException shorter) {
            return damaged("it is cut short, or an object is followed by other data than the next");
        }
        return damaged("an object is followed by other data than the next");
    }

    private boolean atObjectEnd() throws IOException {
        int size = wideIntegers ? Long.BYTES : Integer.BYTES;
        ByteBuffer next = ByteBuffer.wrap(peek(size));
        long id = next.remaining() < size ? 0 : wideIntegers ? next.getLong() : next.getInt();
        return next.capacity() == 0 || (id >= FIRST_CLASS && id <= LAST_CLASS);
    }

    /**
     * Doubles that are cut off half way end where as many floats would. But every second such float is the tail of a
     * mantissa, and so is zero or of any size at all.
     */
    private static boolean areHalvesOfDoubles(int[] words) {
        int unlike = 0;
        for (int pair = 0; pair + 1 < words.length; pair += 2) {
            float head = Math.abs(Float.intBitsToFloat(words[pair]));
            float tail = Math.abs(Float.intBitsToFloat(words[pair + 1]));
            unlike += head > 0 && !(tail > 1e-6 * head && tail < 1e6 * head) ? 1 : 0;
        }
        return 3L * unlike > 2L * (words.length / 2);
    }

    private int[] words(int count) throws IOException {
        int[] read = new int[0];
        for (int done = 0, length; done < count; done += length) {
            length = Math.min(CHUNK, count - done);
            ByteBuffer chunk = next(length * Integer.BYTES);
            read = withRoom(read, done + length, count);
            chunk.asIntBuffer().get(read, done, length);
        }
        return read;
    }

    private ByteBuffer next(int bytes) throws IOException {
        in.readFully(buffer, 0, bytes);
        return ByteBuffer.wrap(buffer, 0, bytes);
    }

    private byte[] peek(int bytes) throws IOException {
        in.mark(bytes);
        byte[] next = in.readNBytes(bytes);
        in.reset();
        return next;
    }

    private static int word(int[] first, int[] second, long place) {
        return place < first.length ? first[(int) place] : second[(int) (place - first.length)];
    }

    /** A header alone earns no memory, so an array grows as its content arrives. */
    private static int[] withRoom(int[] array, int needed, int most) {
        return needed <= array.length ? array : Arrays.copyOf(array, (int) Math.min(most, 4L * needed));
    }
}
