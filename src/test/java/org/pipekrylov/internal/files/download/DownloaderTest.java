package org.pipekrylov.internal.files.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;

class DownloaderTest {
    private static final String PATH = "/MM/Bai/bfwa782.tar.gz";
    private static final String TEXT = Fixtures.market("array real general / 1 1 / 7");

    @TempDir
    Path folder;

    private final List<String> progress = new ArrayList<>();
    private Duration timeout = Duration.ofMinutes(1);
    private HttpServer server;
    private byte[] archive;

    @BeforeEach
    void startServer() throws IOException {
        archive = Fixtures.archive("bfwa782/bfwa782.mtx", TEXT);
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.start();
    }

    @AfterEach
    void stopServer() {
        server.stop(0);
    }

    @Test
    void followsRedirectsReportsProgressAndCaches() throws IOException {
        server.createContext(PATH, redirect(301, origin() + "/first"));
        server.createContext("/first", redirect(307, "/second"));
        server.createContext("/second", exchange -> send(exchange, archive.length, archive));
        Path file = fetch("bfw782a");
        assertThat(file).isEqualTo(folder.resolve("Bai/bfwa782.tar.gz")).hasBinaryContent(archive);
        assertThat(MatrixFiles.readMatrix(file).get(0, 0)).isEqualTo(7);
        assertThat(progress).endsWith(archive.length + " of " + archive.length);
        assertThat(new MatrixCache(folder).locate("bfwa782")).contains(file);
        server.removeContext(PATH);
        assertThat(fetch("Bai/bfwa782")).isEqualTo(file);
    }

    @Test
    void fetchesOutsideTheCatalogueWithoutALength() throws IOException {
        byte[] other = Fixtures.archive("m-1.0/m-1.0.mtx", TEXT);
        server.createContext("/MM/Group/m-1.0.tar.gz", exchange -> send(exchange, 0, other));
        assertThat(fetch("Group/m-1.0")).hasBinaryContent(other);
        assertThat(progress).endsWith(other.length + " of -1");
    }

    @Test
    void aPageIsNotCached() throws IOException {
        assertNotCached(exchange -> send(exchange, 0, "<html>Sign in</html>".getBytes(UTF_8)), "HTML");
    }

    @Test
    void aTruncatedArchiveIsNotCached() throws IOException {
        assertNotCached(exchange -> send(exchange, 0, Arrays.copyOf(archive, archive.length - 4)), "cut short");
    }

    @Test
    void anotherMatrixIsNotCached() throws IOException {
        assertNotCached(exchange -> send(exchange, 0, Fixtures.archive("m/m.mtx", TEXT)), "does not hold");
    }

    @Test
    void aDroppedConnectionIsNotCached() throws IOException {
        assertNotCached(exchange -> send(exchange, archive.length, Arrays.copyOf(archive, 50)), "cannot download");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void silenceTimesOut(boolean afterHeaders) throws IOException {
        timeout = Duration.ofMillis(150);
        assertNotCached(
                exchange -> {
                    if (afterHeaders) {
                        exchange.sendResponseHeaders(200, archive.length);
                        exchange.getResponseBody().write(archive, 0, 50);
                        exchange.getResponseBody().flush();
                    }
                },
                "timed out");
    }

    @ParameterizedTest
    @CsvSource({
        "404, x, check the group",
        "503, x, HTTP 503",
        "302, bfwa782.tar.gz, more than 10 redirects",
        "302, file:absent, not an http or https URL"
    })
    void otherAnswersAreExplained(int status, String location, String message) throws IOException {
        assertNotCached(redirect(status, location), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "unknown", "../x", "a/..", "a/b/c", "/a", "a\\b/c", "a/b?c", "a/%2e%2e"})
    void namesCannotLeaveTheCache(String name) {
        assertThatIllegalArgumentException().isThrownBy(() -> fetch(name)).withMessageContaining("GROUP/NAME");
        assertThat(new MatrixCache(folder).locate(name)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "mirror/MM", "file:mirror", "http://"})
    void theBaseMustBeAWebAddress(String base) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Downloader(base, new MatrixCache(folder), timeout))
                .withMessageContaining("http or https");
    }

    @Test
    void withoutAHomeADownloadAsksForAFolder() {
        assertThatIOException()
                .isThrownBy(() -> fetch("bfw782a", MatrixCache.fromEnvironment(Map.of(), "?")))
                .withMessageContainingAll("no home folder", "PIPEKRYLOV_CACHE");
    }

    private void assertNotCached(HttpHandler handler, String message) throws IOException {
        server.createContext(PATH, handler);
        assertThatIOException()
                .isThrownBy(() -> fetch("bfw782a"))
                .withMessageContainingAll(PATH, message)
                .withMessageNotContaining("\n");
        assertThat(Fixtures.filesIn(folder)).isEmpty();
    }

    private Path fetch(String name) throws IOException {
        return fetch(name, new MatrixCache(folder));
    }

    private Path fetch(String name, MatrixCache cache) throws IOException {
        return new Downloader(origin() + "/MM", cache, timeout, new Proxies(Map.of(), new Properties()))
                .fetch(name, (bytes, total) -> progress.add(bytes + " of " + total));
    }

    private String origin() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static HttpHandler redirect(int status, String location) {
        return exchange -> {
            exchange.getResponseHeaders().add("Location", location);
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        };
    }

    private static void send(HttpExchange exchange, long declaredLength, byte[] body) throws IOException {
        exchange.sendResponseHeaders(200, declaredLength);
        exchange.getResponseBody().write(body);
        exchange.getResponseBody().flush();
        exchange.getResponseBody().close();
    }
}
