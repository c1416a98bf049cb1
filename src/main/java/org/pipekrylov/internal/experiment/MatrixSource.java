package org.pipekrylov.internal.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.pipekrylov.internal.catalogue.Catalogue;
import org.pipekrylov.internal.catalogue.MatrixCache;
import org.pipekrylov.internal.engine.Requirements;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** Finds the matrix that a user names: a file, else a generator such as {@code ptp1:300}, else a download. */
public final class MatrixSource {

    private MatrixSource() {}

    /** Loads a matrix that is to be solved with. */
    public static SparseMatrix loadSquare(String name) throws IOException {
        SparseMatrix matrix = load(name);
        Requirements.checkSquare(name, matrix);
        return matrix;
    }

    public static SparseMatrix load(String name) throws IOException {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("the problem's name is empty; name a file or a generator");
        }
        Path path = Path.of(name);
        if (Files.exists(path)) {
            return MatrixFiles.readMatrix(path);
        }
        Optional<Generated> generated = Generated.parse(name);
        if (generated.isPresent()) {
            return generated.get().matrix();
        }
        Optional<Path> cached = MatrixCache.fromEnvironment().locate(name);
        if (cached.isPresent()) {
            return MatrixFiles.readMatrix(cached.get());
        } else if (Catalogue.find(name).isPresent()) {
            throw new IllegalArgumentException(
                    name + " is in the catalogue but not downloaded; run: pipekrylov matrices fetch " + name);
        } else if (name.matches("\\w+:[0-9x]+")) {
            throw new IllegalArgumentException(
                    "there is no file or generator '" + name + "'; the generators are " + Generated.names());
        }
        return MatrixFiles.readMatrix(path);
    }
}
