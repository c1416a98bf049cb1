package org.pipekrylov.matrix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.common.assembly.Assembly;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.market.Compression;
import org.pipekrylov.internal.files.market.MarketText;
import org.pipekrylov.internal.files.market.MarketWriter;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Reads and writes real matrices and vectors.
 *
 * <p>Reading takes Matrix Market, Harwell-Boeing, Rutherford-Boeing and PETSc binary files, triplets and tables: plain,
 * compressed with gzip or bzip2, or in a SuiteSparse archive. The content decides the format, never the name, and the
 * file may be a pipe. The name {@code -} stands for standard input. A large file is read on all cores, with the same
 * result as on one, and by threads that have ended when the call returns.
 *
 * <p>Writing gives Matrix Market files whose values read back exactly, compressed if the name ends in {@code .gz} or
 * {@code .bz2}. An existing file is replaced only once the new one is whole. The name {@code -} stands for standard
 * output. A large file is formatted and compressed on all cores, by threads that end before the call returns.
 *
 * <p>The message of every {@link IOException} is one line that can be shown to a user as it is.
 */
public final class MatrixFiles {
    private MatrixFiles() {}

    /**
     * {@return the matrix in a file} Symmetric storage is expanded, a pattern's entries are 1, and entries that share a
     * position are summed. The matrix may be rectangular.
     *
     * @param file the file to read
     * @throws MatrixFormatException if the content is not a real, assembled matrix that fits in memory
     * @throws IOException if the file cannot be read
     */
    public static SparseMatrix readMatrix(Path file) throws IOException {
        return read(file, new ReadRequest(ReadTarget.MATRIX, ReadOptions.DEFAULT));
    }

    /**
     * {@return the matrix in a file whose values you know to be real} A PETSc file does not say whether it holds real
     * doubles or single-precision complex numbers, and {@link #readMatrix} refuses one whose values leave a doubt.
     *
     * @param file the file to read
     * @throws MatrixFormatException if the content is not a real, assembled matrix that fits in memory
     * @throws IOException if the file cannot be read
     */
    public static SparseMatrix readRealMatrix(Path file) throws IOException {
        return read(file, new ReadRequest(ReadTarget.MATRIX, ReadOptions.REAL));
    }

    /**
     * {@return the vector in a file} That is a Matrix Market vector or matrix of one column or one row, a column or row
     * of numbers as a spreadsheet saves it, or the first vector in a PETSc file or right-hand side in a Harwell-Boeing
     * file, Rutherford-Boeing file or SuiteSparse archive.
     *
     * @param file the file to read
     * @throws MatrixFormatException if the content is not a real vector that fits in memory
     * @throws IOException if the file cannot be read
     */
    public static double[] readVector(Path file) throws IOException {
        return readColumns(file, new ReadRequest(ReadTarget.VECTOR, ReadOptions.DEFAULT))[0];
    }

    /**
     * {@return every vector in a file, of which there is at least one} Those are the columns of a Matrix Market matrix
     * or a table, or all the right-hand sides in a Harwell-Boeing file, Rutherford-Boeing file or SuiteSparse archive.
     * Of a PETSc file they are the first vector and those of its length that follow it, or the columns of a dense
     * matrix after that of the system. A single column or row gives one vector, as in {@link #readVector}.
     *
     * @param file the file to read
     * @throws MatrixFormatException if the content is not real vectors that fit in memory
     * @throws IOException if the file cannot be read
     */
    public static double[][] readVectors(Path file) throws IOException {
        return readColumns(file, new ReadRequest(ReadTarget.VECTORS, ReadOptions.DEFAULT));
    }

    /**
     * {@return every vector in a file, given how long each must be} In a table without a banner, the length settles
     * whether a row of numbers is a heading, whether an empty row is a missing value, and whether the vectors are the
     * columns or the rows.
     *
     * @param file the file to read
     * @param length that of each vector, such as the number of a matrix's rows
     * @throws MatrixFormatException if the content is not real vectors of that length that fit in memory
     * @throws IOException if the file cannot be read
     */
    public static double[][] readVectors(Path file, int length) throws IOException {
        double[][] vectors = readColumns(
                file, new ReadRequest(ReadTarget.VECTORS, ReadOptions.DEFAULT, found -> found == length, null));
        if (vectors[0].length != length) {
            BadContentException fault = new BadContentException(
                    file.toString(), "its vectors have length " + vectors[0].length + ", not " + length);
            throw new MatrixFormatException(fault.getMessage(), fault);
        }
        return vectors;
    }

    /**
     * {@return every vector in a file whose values you know to be real} See {@link #readRealMatrix}.
     *
     * @param file the file to read
     * @throws MatrixFormatException if the content is not real vectors that fit in memory
     * @throws IOException if the file cannot be read
     */
    public static double[][] readRealVectors(Path file) throws IOException {
        return readColumns(file, new ReadRequest(ReadTarget.VECTORS, ReadOptions.REAL));
    }

    /**
     * Writes a matrix as {@code coordinate real general}, stored zeros included.
     *
     * @param file the file to create or replace
     * @param matrix the matrix to write
     * @throws IOException if the file cannot be written, in which case an existing one is left as it was
     */
    public static void writeMatrix(Path file, SparseMatrix matrix) throws IOException {
        write(
                file,
                MarketText.coordinate(
                        matrix.rows(), matrix.columns(), matrix::rowStart, matrix::column, matrix::value));
    }

    /**
     * Writes a vector as {@code array real general} with one column.
     *
     * @param file the file to create or replace
     * @param vector the values to write
     * @throws IllegalArgumentException if a value is not finite, since it could not be read back
     * @throws IOException if the file cannot be written, in which case an existing one is left as it was
     */
    public static void writeVector(Path file, double[] vector) throws IOException {
        InputChecks.finite("vector", vector);
        write(file, MarketText.array(new double[][] {vector}));
    }

    /**
     * Writes vectors as the columns of an {@code array real general}. Vectors of length 1 make a single row, which
     * reads back as one vector.
     *
     * @param file the file to create or replace
     * @param vectors the columns to write
     * @throws IllegalArgumentException if there is no vector, their lengths differ, or a value is not finite
     * @throws IOException if the file cannot be written, in which case an existing one is left as it was
     */
    public static void writeVectors(Path file, double[][] vectors) throws IOException {
        if (vectors.length == 0) {
            throw new IllegalArgumentException("vectors is empty, but must hold at least one vector");
        }
        for (int j = 0; j < vectors.length; j++) {
            if (vectors[j].length != vectors[0].length) {
                throw new IllegalArgumentException("vectors[" + j + "] has " + vectors[j].length
                        + " elements, but vectors[0] has " + vectors[0].length);
            }
            InputChecks.finite("vectors[" + j + "]", vectors[j]);
        }
        write(file, MarketText.array(vectors));
    }

    private static void write(Path file, MarketText text) throws IOException {
        AtomicFile.write(file, new MarketWriter(text, Compression.of(file)));
    }

    private static double[][] readColumns(Path file, ReadRequest request) throws IOException {
        return read(file, request, Assembly::denseColumns);
    }

    private static SparseMatrix read(Path file, ReadRequest request) throws IOException {
        return read(file, request, SparseMatrix::of);
    }

    private static <T> T read(Path file, ReadRequest request, Function<Assembly, T> form) throws IOException {
        try {
            return assemble(file, MatrixReader.read(file, request).entries(), form);
        } catch (BadContentException e) {
            throw new MatrixFormatException(e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            // The check on the header knows the heap's size, but not what else the program keeps there.
            throw tooLarge(file, e);
        }
    }

    private static <T> T assemble(Path file, Triplets read, Function<Assembly, T> form) throws BadContentException {
        try {
            return read.assemble(form);
        } catch (IllegalArgumentException e) {
            throw new BadContentException(file.toString(), String.valueOf(e.getMessage()));
        }
    }

    private static MatrixFormatException tooLarge(Path file, OutOfMemoryError cause) {
        return new MatrixFormatException(
                new BadContentException(file.toString(), SizeLimits.heapExhausted()).getMessage(), cause);
    }
}
