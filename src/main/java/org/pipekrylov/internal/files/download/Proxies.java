package org.pipekrylov.internal.files.download;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Chooses the proxy for an address from the environment, by curl's rules, unless Java's own properties choose one. */
final class Proxies {
    private static final List<String> FOR_HTTPS = List.of("https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY");

    /** Not HTTP_PROXY, which a web server sets from a header of its client's request. */
    private static final List<String> FOR_HTTP = List.of("http_proxy", "all_proxy", "ALL_PROXY");

    private static final List<String> FOR_EXEMPTIONS = List.of("no_proxy", "NO_PROXY");
    private static final String BARRED_IN_TUNNELS = "jdk.http.auth.tunneling.disabledSchemes";
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    private static final Pattern IP_V4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");

    private final Map<String, String> environment;
    private final Properties properties;

    Proxies(Map<String, String> environment, Properties properties) {
        this.environment = environment;
        this.properties = properties;
        // Java sends no Basic login for an https address unless this is cleared before its first connection.
        if (firstSet(FOR_HTTPS).filter(name -> value(name).contains("@")).isPresent()) {
            properties.putIfAbsent(BARRED_IN_TUNNELS, "");
        }
    }

    /** Empty if the choice is left to Java. Throws {@link IOException} if the variable that applies is unusable. */
    Optional<ProxyServer> choose(URI address) throws IOException {
        String scheme = address.getScheme().toLowerCase(Locale.ROOT);
        Optional<String> variable = firstSet(scheme.equals("https") ? FOR_HTTPS : FOR_HTTP);
        if (variable.isEmpty() || javaChooses(scheme) || isExempt(address.getHost())) {
            return Optional.empty();
        }
        return Optional.of(new ProxyServer(variable.get(), value(variable.get())));
    }

    private boolean javaChooses(String scheme) {
        return Boolean.parseBoolean(properties.getProperty("java.net.useSystemProxies"))
                || Stream.of(scheme + ".proxyHost", "proxyHost", "socksProxyHost")
                        .anyMatch(name -> !properties.getProperty(name, "").isEmpty());
    }

    private boolean isExempt(String host) {
        String list = firstSet(FOR_EXEMPTIONS).map(this::value).orElse("").strip();
        String name = plain(host);
        return list.equals("*") || Stream.of(list.split("[,\\s]+")).anyMatch(entry -> covers(plain(entry), name));
    }

    /** A name covers itself and its subdomains, and ADDRESS/BITS a range. No name is looked up. */
    private static boolean covers(String entry, String host) {
        byte[] address = numeric(host);
        if (address.length == 0) {
            return !entry.isEmpty() && (host.equals(entry) || host.endsWith("." + entry));
        }
        String[] parts = entry.split("/", 2);
        byte[] network = numeric(parts[0]);
        if (network.length != address.length || (parts.length == 2 && !parts[1].matches("\\d{1,3}"))) {
            return false;
        }
        int free = parts.length == 1 ? 0 : Byte.SIZE * address.length - Integer.parseInt(parts[1]);
        return new BigInteger(1, address).xor(new BigInteger(1, network)).bitLength() <= free;
    }

    /** The bytes of an IP address, or none for other text. */
    private static byte[] numeric(String host) {
        if (!host.contains(":") && !IP_V4.matcher(host).matches()) {
            return new byte[0];
        }
        try {
            return InetAddress.getByName(host.contains(":") ? "[" + host + "]" : host)
                    .getAddress();
        } catch (UnknownHostException e) {
            return new byte[0];
        }
    }

    private static String plain(String host) {
        return host.toLowerCase(Locale.ROOT).replaceAll("^\\.|\\.$|[\\[\\]]", "");
    }

    private Optional<String> firstSet(List<String> variables) {
        return variables.stream().filter(name -> !value(name).isBlank()).findFirst();
    }

    private String value(String variable) {
        return environment.getOrDefault(variable, "");
    }
}
