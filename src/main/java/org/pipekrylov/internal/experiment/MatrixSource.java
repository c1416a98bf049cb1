package org.pipekrylov.internal.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.pipekrylov.internal.catalogue.Catalogue;
import org.pipekrylov.internal.catalogue.MatrixCache;
import org.pipekrylov.internal.engine.Requirements;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** Finds the matrix that a user names: a file, else a generator such as {@code ptp1:300}, else a download. */
public final class MatrixSource {
    private static final Map<String, IntFunction<SparseMatrix>> GENERATORS = new TreeMap<>(Map.of(
            "ptp1", Generators::ptp1,
            "ptp2", Generators::ptp2,
            "poisson2d", Generators::poisson2d,
            "poisson3d", Generators::poisson3d,
            "convdiff3d", Generators::convdiff3d));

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
        String[] parts = name.split(":", 2);
        IntFunction<SparseMatrix> generator = GENERATORS.get(parts[0].toLowerCase(Locale.ROOT));
        if (generator != null) {
            if (parts.length < 2 || !parts[1].matches("[0-9]{1,9}")) {
                throw new IllegalArgumentException("'" + name + "' needs a whole number of points a side, of at most"
                        + " nine digits, as in " + parts[0] + ":100");
            }
            return generator.apply(Integer.parseInt(parts[1]));
        }
        Optional<Path> cached = MatrixCache.fromEnvironment().locate(name);
        if (cached.isPresent()) {
            return MatrixFiles.readMatrix(cached.get());
        } else if (Catalogue.find(name).isPresent()) {
            throw new IllegalArgumentException(
                    name + " is in the catalogue but not downloaded; run: pipekrylov matrices fetch " + name);
        } else if (name.matches("\\w+:[0-9]+")) {
            throw new IllegalArgumentException("there is no file or generator '" + name + "'; the generators are "
                    + String.join(":N, ", GENERATORS.keySet()) + ":N");
        }
        return MatrixFiles.readMatrix(path);
    }
}
