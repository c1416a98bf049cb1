package org.pipekrylov.internal.files.download;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.FileErrors;

/** One HTTP download. It uses HttpURLConnection because HttpClient's time-out ends once the headers have come. */
final class HttpDownload implements AutoCloseable {
    static final int LAST_PORT = 65535;

    private static final int MOST_REDIRECTS = 10;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final URI address;
    private final @Nullable ProxyServer proxy;
    private final HttpURLConnection connection;

    private HttpDownload(URI address, Proxies proxies, int timeoutMillis) throws IOException {
        this.address = address;
        try {
            proxy = proxies.choose(address).orElse(null);
            connection = proxy == null ? (HttpURLConnection) address.toURL().openConnection() : proxy.open(address);
        } catch (IOException e) {
            throw cannotDownload(address, FileErrors.reason(e), e);
        }
        connection.setConnectTimeout(timeoutMillis);
        connection.setReadTimeout(timeoutMillis);
        // Left to itself, it would stop at a redirect between http and https.
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("User-Agent", "pipekrylov");
        connection.setRequestProperty("Accept", "*/*");
    }

    /** Follows redirects to a successful answer, and chooses the proxy anew for each. */
    static HttpDownload open(URI first, Proxies proxies, int timeoutMillis) throws IOException {
        URI address = first;
        for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
            HttpDownload transfer = new HttpDownload(address, proxies, timeoutMillis);
            try {
                int status = transfer.connection.getResponseCode();
                if (status == HttpURLConnection.HTTP_OK) {
                    return transfer;
                }
                address = transfer.redirection(status);
            } catch (IOException e) {
                transfer.close();
                throw transfer.failure(e);
            }
            transfer.close();
        }
        throw new IOException(first + ": cannot download: more than " + MOST_REDIRECTS + " redirects");
    }

    static boolean isWeb(URI address) {
        return address.getHost() != null
                && address.getPort() <= LAST_PORT
                && ("http".equalsIgnoreCase(address.getScheme()) || "https".equalsIgnoreCase(address.getScheme()));
    }

    /** The body. Whatever is read from it is also written to {@code copy}. */
    InputStream copyingTo(OutputStream copy, Downloader.Progress progress) {
        long total = connection.getContentLengthLong();
        return new InputStream() {
            private long received;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count;
                try {
                    count = connection.getInputStream().read(into, offset, length);
                    if (count < 0 && received < total) {
                        throw new IOException("the connection closed after " + received + " of " + total + " bytes");
                    }
                } catch (IOException e) {
                    throw failure(e);
                }
                if (count > 0) {
                    copy.write(into, offset, count);
                    received += count;
                    progress.update(received, total);
                }
                return count;
            }
        };
    }

    @Override
    public void close() {
        connection.disconnect();
    }

    private URI redirection(int status) throws IOException {
        String location = connection.getHeaderField("Location");
        if (status == HttpURLConnection.HTTP_NOT_FOUND) {
            throw new IOException("not found (HTTP 404); check the group, the name and their letter case");
        }
        if (!REDIRECTS.contains(status) || location == null) {
            throw new IOException(status < 0 ? "the answer is not HTTP" : "the server answered HTTP " + status);
        }
        String refusal = "redirected to '" + location + "', which is not an http or https URL";
        try {
            URI next = address.resolve(location.replace(" ", "%20"));
            if (!isWeb(next)) {
                throw new IOException(refusal);
            }
            return next;
        } catch (IllegalArgumentException e) {
            throw new IOException(refusal, e);
        }
    }

    private IOException failure(IOException cause) {
        String reason = FileErrors.reason(cause);
        if (cause instanceof SocketTimeoutException) {
            reason = "timed out after " + connection.getReadTimeout() / 1000.0 + " s without data";
        } else if (cause instanceof UnknownHostException) {
            reason = "the host " + address.getHost() + " was not found; check the network and the address";
        }
        if (proxy != null) {
            // Java reports a refused tunnel only in the text of its exception.
            boolean needsLogin = reason.matches("(?s).*HTTP(/\\S+)? 407\\b.*");
            reason = needsLogin ? proxy.loginAdvice() : reason + " (through " + proxy + ")";
        }
        return cannotDownload(address, reason, cause);
    }

    private static IOException cannotDownload(URI address, String reason, IOException cause) {
        return new IOException(FileErrors.oneLine(address + ": cannot download: " + reason), cause);
    }
}
