package org.pipekrylov.internal.files.download;

import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The proxy that an environment variable names. No message quotes the variable's value, which may hold a password. */
final class ProxyServer {
    /** Where a value gives no port, as in curl. */
    private static final int DEFAULT_PORT = 1080;

    private static final Pattern ADDRESS = Pattern.compile("(?:(?<scheme>[A-Za-z][A-Za-z0-9]{0,9})://)?"
            + "(?:(?<user>[^:]*)(?::(?!//)(?<password>.*))?@)?"
            + "(?<host>[\\w.-]+|\\[[0-9A-Fa-f:.]+])(?::(?<port>\\d{1,5})?)?(?:/(?!/)[^@]*)?");

    private final String variable;
    private final Proxy.Type type;
    private final String host;
    private final int port;
    private final @Nullable PasswordAuthentication login;

    /** Throws {@link IOException} for a value that is malformed, or names a proxy that Java cannot use. */
    ProxyServer(String variable, String value) throws IOException {
        this.variable = variable;
        Matcher address = ADDRESS.matcher(value.strip());
        if (!address.matches()) {
            throw new IOException(variable + " must have the form http://HOST:PORT or http://USER:PASSWORD@HOST:PORT");
        }
        host = address.group("host");
        port = address.group("port") == null ? DEFAULT_PORT : Integer.parseInt(address.group("port"));
        if (port < 1 || port > HttpDownload.LAST_PORT) {
            throw new IOException("the port in " + variable + " must be from 1 to " + HttpDownload.LAST_PORT);
        }
        String scheme = Objects.requireNonNullElse(address.group("scheme"), "http");
        type = switch (scheme.toLowerCase(Locale.ROOT)) {
            case "http" -> Proxy.Type.HTTP;
            case "socks5", "socks5h" -> Proxy.Type.SOCKS;
            default ->
                throw new IOException(
                        variable + " names a " + scheme + ":// proxy, but only http:// and socks5:// are supported");
        };
        String password = Objects.requireNonNullElse(address.group("password"), "");
        login = address.group("user") == null
                ? null
                : new PasswordAuthentication(
                        decoded(address.group("user")), decoded(password).toCharArray());
        if (login != null && type == Proxy.Type.SOCKS) {
            throw new IOException(variable + " gives a SOCKS proxy a login, which only an http:// proxy can have");
        }
    }

    /** A connection through this proxy, not yet made. */
    HttpURLConnection open(URI address) throws IOException {
        InetSocketAddress place = new InetSocketAddress(host, port);
        if (place.isUnresolved()) {
            throw new IOException(this + " was not found; check the network and the variable");
        }
        HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection(new Proxy(type, place));
        connection.setAuthenticator(new Authenticator() {
            private boolean tried;

            /** Only once, or Java repeats a wrong password twenty times, which can lock the account. */
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                if (tried || getRequestorType() != RequestorType.PROXY) {
                    return null;
                }
                tried = true;
                return login;
            }
        });
        return connection;
    }

    /** What to say when the proxy answers HTTP 407. */
    String loginAdvice() {
        return login == null
                ? this + " asks for a login; set it to http://USER:PASSWORD@HOST:PORT"
                : this + " did not accept the user and password";
    }

    @Override
    public String toString() {
        return "the proxy " + host + ":" + port + " in " + variable;
    }

    /** A '%' that starts no escape stands for itself, and so does '+'. */
    private static String decoded(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}
