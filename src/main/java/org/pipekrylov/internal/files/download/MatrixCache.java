package org.pipekrylov.internal.files.download;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A folder of archives as downloaded, each at {@code GROUP/NAME.tar.gz}. Looking in it creates nothing.
 *
 * @param folder null for a user who has no home and names no other place, whose cache is then always empty
 */
public record MatrixCache(@Nullable Path folder) {
    /** Why a cache has no folder, and what to do. */
    public static final String NO_FOLDER =
            "this user has no home folder; set PIPEKRYLOV_CACHE to a folder for downloads";

    private static final List<String> FORMATS =
            List.of(".mtx", ".mm", ".rb", ".hb", ".rua", ".rsa", ".rza", ".rra", ".pua", ".psa", ".tar");
    private static final List<String> COMPRESSIONS = List.of("", ".gz", ".bz2");

    /** {@code PIPEKRYLOV_CACHE}, else {@code XDG_CACHE_HOME/pipekrylov}, else {@code ~/.cache/pipekrylov}. */
    public static MatrixCache fromEnvironment() {
        return fromEnvironment(System.getenv());
    }

    /** The same, for any environment. */
    static MatrixCache fromEnvironment(Map<String, String> environment) {
        return fromEnvironment(environment, System.getProperty("user.home", ""));
    }

    static MatrixCache fromEnvironment(Map<String, String> environment, String userHome) {
        String own = environment.getOrDefault("PIPEKRYLOV_CACHE", "");
        if (!own.isEmpty()) {
            return new MatrixCache(Path.of(own));
        }
        // The XDG specification has a relative path ignored.
        Path shared = Path.of(environment.getOrDefault("XDG_CACHE_HOME", ""));
        if (shared.isAbsolute()) {
            return new MatrixCache(shared.resolve("pipekrylov"));
        }
        // Java's user.home pays no heed to HOME, so that goes first.
        for (String home : List.of(environment.getOrDefault("HOME", ""), userHome)) {
            if (isHome(home)) {
                return new MatrixCache(Path.of(home, ".cache", "pipekrylov"));
            }
        }
        return new MatrixCache(null);
    }

    /** Java gives "?" for a user whom the system does not list. */
    private static boolean isHome(String path) {
        return !path.isEmpty() && !path.equals("?") && (Path.of(path).isAbsolute() || Files.isDirectory(Path.of(path)));
    }

    /** The cached archive for a catalogue name or GROUP/NAME. Empty if it is not there, and for any other text. */
    public Optional<Path> locate(String name) {
        return Optional.ofNullable(folder)
                .flatMap(place -> CollectionName.resolve(name).map(matrix -> place.resolve(matrix.archivePath())))
                .filter(Files::isRegularFile);
    }

    /**
     * Finds a catalogue matrix in a user's folder, under either name and any usual extension. It may lie in the folder
     * itself, in a subfolder named after its group as in the cache, or where its archive unpacks to.
     */
    public static Optional<Path> findIn(Path folder, CatalogueEntry entry) {
        CollectionName collection = entry.suiteSparse();
        List<Path> candidates = new ArrayList<>();
        for (String name : List.of(entry.name(), collection.name())) {
            Path group = folder.resolve(collection.group());
            for (Path place : List.of(folder, folder.resolve(name), group, group.resolve(name))) {
                for (String format : FORMATS) {
                    COMPRESSIONS.forEach(compression -> candidates.add(place.resolve(name + format + compression)));
                }
                candidates.add(place.resolve(name + ".tgz"));
            }
        }
        return candidates.stream().filter(Files::isRegularFile).findFirst();
    }
}
