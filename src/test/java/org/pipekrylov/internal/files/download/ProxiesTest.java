package org.pipekrylov.internal.files.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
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

/** Host names are only ever compared. Every download goes to a mock on loopback. */
class ProxiesTest {
    private static final String PATH = "/G/m.tar.gz";

    @TempDir
    Path folder;

    private byte[] archive;
    private MockProxy proxy;
    private MockProxy origin;

    @BeforeEach
    void startMocks() throws IOException {
        archive = Fixtures.archive("m/m.mtx", Fixtures.market("array real general / 1 1 / 7"));
        proxy = new MockProxy(archive);
        origin = new MockProxy(archive);
    }

    @AfterEach
    void stopMocks() throws IOException {
        proxy.close();
        origin.close();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            https://a.test | https_proxy=p:1 HTTPS_PROXY=q:2 all_proxy=r:3 | p:1 in https_proxy
            https://a.test | https_proxy= HTTPS_PROXY=HTTP://q:2/ all_proxy=r:3 | q:2 in HTTPS_PROXY
            https://a.test | http_proxy=p:1 ALL_PROXY=socks5h://my_proxy | my_proxy:1080 in ALL_PROXY
            http://a.test | http_proxy=u:p@ss/word@[::1]:1 https_proxy=%%% | [::1]:1 in http_proxy
            http://a.test | HTTP_PROXY=p:1 https_proxy=q:2 | none
            http://a.test | all_proxy=p:1 NO_PROXY=* | none
            http://a.test | all_proxy=p:1 no_proxy=b.test NO_PROXY=a.test | p:1 in all_proxy
            http://www.A.test. | all_proxy=p:1 no_proxy=b.test,,a.TEST | none
            http://a.test | all_proxy=p:1 no_proxy=.a.test | none
            http://data.test | all_proxy=p:1 no_proxy=a.test | p:1 in all_proxy
            http://127.0.9.1 | all_proxy=p:1 no_proxy=127.0.8.0/23 | none
            http://127.0.9.1 | all_proxy=p:1 no_proxy=127.0.8.0/24,9.1,127.0.9.1/x,a:80 | p:1 in all_proxy
            http://[::1]:8 | all_proxy=p:1 no_proxy=0:0::1 | none
            https://a.test | https_proxy=p:1 -Dhttps.proxyHost=j | none
            https://a.test | https_proxy=p:1 -DsocksProxyHost=j | none
            https://a.test | https_proxy=p:1 -Dhttp.proxyHost=j | p:1 in https_proxy
            """)
    void theProxyIsChosenByCurlsRules(URI address, String settings, String expected) throws IOException {
        Map<String, String> environment = new HashMap<>();
        Properties properties = new Properties();
        for (String setting : settings.split(" ")) {
            String[] pair = setting.split("=", 2);
            if (pair[0].startsWith("-D")) {
                properties.setProperty(pair[0].substring(2), pair[1]);
            } else {
                environment.put(pair[0], pair[1]);
            }
        }
        assertThat(new Proxies(environment, properties)
                        .choose(address)
                        .map(server -> server.toString().replace("the proxy ", ""))
                        .orElse("none"))
                .isEqualTo(expected);
    }

    @Test
    void aDownloadGoesThroughTheProxyWithItsLogin() throws IOException {
        proxy.login = "me:s@c+r%t";
        assertThat(fetch("http", Map.of("http_proxy", "http://me:s%40c+r%t@" + proxy.address())))
                .hasBinaryContent(archive);
        assertThat(proxy.requests).endsWith("GET http://" + origin.address() + PATH + " with login");
        assertThat(origin.requests).isEmpty();
    }

    @Test
    void aSocksProxyServes() throws IOException {
        assertThat(fetch("http", Map.of("all_proxy", "socks5://" + proxy.address())))
                .hasBinaryContent(archive);
        assertThat(proxy.requests).containsExactly("SOCKS", "GET " + PATH);
    }

    @Test
    void aRedirectChoosesAgain() {
        origin.redirect = "https://" + origin.address() + "/moved";
        assertThatIOException()
                .isThrownBy(() -> fetch("http", Map.of("https_proxy", proxy.address())))
                .withMessageContainingAll("502", "through the proxy " + proxy.address() + " in https_proxy");
        assertThat(origin.requests).containsExactly("GET " + PATH);
        assertThat(proxy.requests).containsExactly("CONNECT " + origin.address());
    }

    @Test
    void aMissingOrWrongLoginIsExplainedAndNotRepeated() {
        proxy.login = "me:right";
        assertThatIOException()
                .isThrownBy(() -> fetch("https", Map.of("https_proxy", proxy.address())))
                .withMessageContaining("asks for a login");
        assertThatIOException()
                .isThrownBy(() -> fetch("http", Map.of("http_proxy", "me:secret@" + proxy.address())))
                .withMessageContaining("did not accept the user and password")
                .withMessageNotContaining("secret");
        assertThat(proxy.requests).filteredOn(each -> each.endsWith("login")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://",
                "http://me:secret",
                "me:secret@",
                "me:secret@127.0.0.1:99999",
                "me:secret@127.0.0.1 8",
                "https://me:secret@127.0.0.1:1",
                "socks5://me:secret@127.0.0.1:1"
            })
    void anUnusableValueIsNamedButNeverShown(String value) {
        assertThatIOException()
                .isThrownBy(() ->
                        new Proxies(Map.of("http_proxy", value), new Properties()).choose(URI.create("http://a.test")))
                .withMessageContaining("http_proxy")
                .withMessageNotContaining("secret");
    }

    /** Java reads its rule on logins in tunnels once, so this takes a process of its own. */
    @Test
    void aTunnelGetsTheLoginFromTheRealEnvironment() throws Exception {
        proxy.login = "me:secret";
        ProcessBuilder child = Fixtures.java(Fetch.class.getName(), "https://" + origin.address(), folder.toString());
        child.environment().clear();
        child.environment().put("HTTPS_PROXY", "me:secret@" + proxy.address());
        Process process = child.redirectErrorStream(true).start();
        assertThat(process.getInputStream()).asString(UTF_8).contains("502").doesNotContain("secret");
        assertThat(proxy.requests).endsWith("CONNECT " + origin.address() + " with login");
    }

    private Path fetch(String scheme, Map<String, String> environment) throws IOException {
        Proxies proxies = new Proxies(environment, new Properties());
        return new Downloader(
                        scheme + "://" + origin.address(), new MatrixCache(folder), Duration.ofMinutes(1), proxies)
                .fetch("G/m", (bytes, total) -> {});
    }

    static final class Fetch {
        public static void main(String[] arguments) throws IOException {
            new Downloader(arguments[0], new MatrixCache(Path.of(arguments[1])), Duration.ofMinutes(1))
                    .fetch("G/m", (bytes, total) -> {});
        }
    }
}
