package org.pipekrylov.internal.catalogue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A folder of archives as downloaded, each at {@code GROUP/NAME.tar.gz}. Looking in it creates nothing. */
public record MatrixCache(Path folder) {
    private static final List<String> FORMATS =
            List.of(".mtx", ".mm", ".rb", ".hb", ".rua", ".rsa", ".rza", ".rra", ".pua", ".psa", ".tar");
    private static final List<String> COMPRESSIONS = List.of("", ".gz", ".bz2");

    /** The cache that this process's environment names. */
    public static MatrixCache fromEnvironment() {
        return fromEnvironment(System.getenv());
    }

    /** {@code PIPEKRYLOV_CACHE}, else {@code XDG_CACHE_HOME/pipekrylov}, else {@code ~/.cache/pipekrylov}. */
    public static MatrixCache fromEnvironment(Map<String, String> environment) {
        String own = environment.getOrDefault("PIPEKRYLOV_CACHE", "");
        if (!own.isEmpty()) {
            return new MatrixCache(Path.of(own));
        }
        // The XDG specification has a relative path ignored. Java's user.home pays no heed to HOME, so that goes first.
        Path shared = Path.of(environment.getOrDefault("XDG_CACHE_HOME", ""));
        String home = environment.getOrDefault("HOME", "");
        Path base = shared.isAbsolute()
                ? shared
                : Path.of(home.isEmpty() ? System.getProperty("user.home") : home, ".cache");
        return new MatrixCache(base.resolve("pipekrylov"));
    }

    /** The cached archive for a catalogue name or GROUP/NAME. Empty if it is not there, and for any other text. */
    public Optional<Path> locate(String name) {
        return CollectionName.resolve(name).map(this::placeOf).filter(Files::isRegularFile);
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

    Path placeOf(CollectionName name) {
        return folder.resolve(name.archivePath());
    }
}
