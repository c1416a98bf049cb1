package org.pipekrylov.internal.files.download;

import java.util.Optional;
import java.util.regex.Pattern;
import org.pipekrylov.internal.files.text.FileErrors;

/** A matrix's name in the SuiteSparse Matrix Collection. Both parts are safe in a path and in a URL. */
public record CollectionName(String group, String name) {
    private static final Pattern PART = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.+-]{0,99}");

    /** Throws {@link IllegalArgumentException} for a part that could lead out of a folder. */
    public CollectionName {
        if (!isPart(group) || !isPart(name)) {
            throw unknown(group + "/" + name);
        }
    }

    /** Takes a name from the catalogue, or any GROUP/NAME. Throws {@link IllegalArgumentException} for other text. */
    static CollectionName of(String text) {
        return resolve(text).orElseThrow(() -> unknown(text));
    }

    static Optional<CollectionName> resolve(String text) {
        return Catalogue.find(text).map(CatalogueEntry::suiteSparse).or(() -> split(text));
    }

    static Optional<CollectionName> split(String text) {
        String[] parts = text.split("/", -1);
        return parts.length == 2 && isPart(parts[0]) && isPart(parts[1])
                ? Optional.of(new CollectionName(parts[0], parts[1]))
                : Optional.empty();
    }

    private static boolean isPart(String text) {
        return PART.matcher(text).matches();
    }

    /** The archive's place below the site's base address, and below the cache. */
    String archivePath() {
        return this + ".tar.gz";
    }

    @Override
    public String toString() {
        return group + "/" + name;
    }

    private static IllegalArgumentException unknown(String text) {
        return new IllegalArgumentException(FileErrors.oneLine("'" + text
                + "' is not in the catalogue; name any other SuiteSparse matrix as GROUP/NAME, such as HB/west0479"));
    }
}
