package org.pipekrylov.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import no.uib.cipr.matrix.io.MatrixVectorReader;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** Reading five million entries of Matrix Market. Ours builds compressed rows; MTJ's only fills triplets. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ReadBenchmark extends Defaults {
    /** Short values, and values of full precision. */
    @Param({"ptp1:1000", "convdiff3d:90"})
    public String problem;

    private Path file;

    @Setup
    public void write() throws IOException {
        file = Files.createTempFile("pipekrylov", ".mtx");
        MatrixFiles.writeMatrix(file, MatrixSource.load(problem));
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(file);
    }

    @Benchmark
    public SparseMatrix ours() throws IOException {
        return MatrixFiles.readMatrix(file);
    }

    @Benchmark
    public double[] mtj() throws IOException {
        try (MatrixVectorReader reader = new MatrixVectorReader(Files.newBufferedReader(file))) {
            int entries = reader.readMatrixSize(reader.readMatrixInfo()).numEntries();
            double[] values = new double[entries];
            reader.readCoordinate(new int[entries], new int[entries], values);
            return values;
        }
    }
}
