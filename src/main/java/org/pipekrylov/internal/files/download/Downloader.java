package org.pipekrylov.internal.files.download;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.FileErrors;

/** Fetches SuiteSparse archives into a cache. An archive appears there only once it is known to be whole. */
public final class Downloader {
    /** Where the collection keeps its Matrix Market archives, as {@code GROUP/NAME.tar.gz}. */
    public static final String DEFAULT_BASE_URL = "https://sparse.tamu.edu/MM";

    /** A time-out that suits an ordinary connection. */
    public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

    /** Hears how a download is going, on the thread that called {@link #fetch}. */
    @FunctionalInterface
    public interface Progress {
        /** Called after every read. The total is -1 if the server does not give it. */
        void update(long bytes, long totalBytes);
    }

    private final String base;
    private final MatrixCache cache;
    private final Proxies proxies;
    private final int timeoutMillis;

    /**
     * The time-out bounds connecting and each wait for more data, so a long download that keeps moving is not cut off.
     * Throws {@link IllegalArgumentException} for an address that is not http or https, or a time-out that is not
     * positive. Proxies come from this process's environment.
     */
    public Downloader(String baseUrl, MatrixCache cache, Duration timeout) {
        this(baseUrl, cache, timeout, new Proxies(System.getenv(), System.getProperties()));
    }

    Downloader(String baseUrl, MatrixCache cache, Duration timeout, Proxies proxies) {
        if (!isBase(baseUrl)) {
            throw new IllegalArgumentException(FileErrors.oneLine(
                    "the base address '" + baseUrl + "' must be an http or https URL, such as " + DEFAULT_BASE_URL));
        }
        if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("the time-out must be positive, not " + timeout.toSeconds() + " s");
        }
        base = baseUrl.endsWith("/") ? baseUrl : baseUrl + "/";
        this.cache = cache;
        this.proxies = proxies;
        // To the connection, 0 means for ever.
        timeoutMillis = timeout.toSeconds() >= Integer.MAX_VALUE / 1000
                ? Integer.MAX_VALUE
                : (int) Math.max(1, timeout.toMillis());
    }

    /**
     * Returns the cached archive for a catalogue name or GROUP/NAME, after downloading it if it is not there. Throws
     * {@link IllegalArgumentException} for any other name. An {@link IOException}'s message is one line, ready to show.
     */
    public Path fetch(String name, Progress progress) throws IOException {
        CollectionName matrix = CollectionName.of(name);
        Path folder = cache.folder();
        if (folder == null) {
            throw new IOException("cannot download " + matrix + ": " + MatrixCache.NO_FOLDER);
        }
        Path archive = folder.resolve(matrix.archivePath());
        if (Files.isRegularFile(archive)) {
            return archive;
        }
        URI address = URI.create(base + matrix.archivePath());
        try (HttpDownload transfer = HttpDownload.open(address, proxies, timeoutMillis)) {
            Path group = folder.resolve(matrix.group());
            try {
                Files.createDirectories(Files.isDirectory(group) ? group.toRealPath() : group);
            } catch (IOException e) {
                throw FileErrors.cannot("create this cache folder (PIPEKRYLOV_CACHE names another)", group, e);
            }
            AtomicFile.write(
                    archive,
                    out -> MatrixReader.verifyArchive(
                            transfer.copyingTo(out, progress), address.toString(), matrix.name()));
        }
        return archive;
    }

    private static boolean isBase(String text) {
        try {
            URI address = new URI(text);
            return HttpDownload.isWeb(address) && address.getQuery() == null && address.getFragment() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
