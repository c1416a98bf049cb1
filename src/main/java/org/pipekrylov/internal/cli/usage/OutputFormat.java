package org.pipekrylov.internal.cli.usage;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The formats that commands write. An option decides the format, and a file's name never does. */
public enum OutputFormat {
    HTML("an HTML page", "html htm"),
    MATRIX_MARKET("Matrix Market text", "mtx mm"),
    CSV("CSV", "csv"),
    JSON("JSON", "json"),
    HISTOGRAM_LOG("an HdrHistogram log", "hlog");

    /** The extensions that promise a format. Others, such as txt or dat, promise none. */
    private static final String KNOWN = "html htm mtx mm csv json hlog pdf png svg jpg jpeg gif eps ps md tex doc docx"
            + " xls xlsx ods tsv xml yaml yml toml npy npz pkl mat h5 hdf5 nc parquet bin petsc rb hb vtk vtu"
            + " gz bz2 xz zst zip tar tgz";

    private final String description;
    private final String extensions;

    OutputFormat(String description, String extensions) {
        this.description = description;
        this.extensions = extensions;
    }

    /** {@return a warning, if a file in this format has a name that promises another} */
    public Optional<String> misnamed(@Nullable Path file) {
        String name = file == null ? "" : String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        String unpacked = this == MATRIX_MARKET ? name.replaceFirst("\\.(gz|bz2)$", "") : name;
        String extension = unpacked.contains(".") ? unpacked.substring(unpacked.lastIndexOf('.') + 1) : "";
        List<String> own = List.of(extensions.split(" "));
        return List.of(KNOWN.split(" ")).contains(extension) && !own.contains(extension)
                ? Optional.of("Warning: " + file + " will hold " + description + ", although its name says ."
                        + extension + "; name it ." + own.get(0) + ".")
                : Optional.empty();
    }
}
