package org.pipekrylov.internal.files.download;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP and SOCKS 5 proxy on loopback that answers every request itself, and so contacts nobody. */
final class MockProxy implements AutoCloseable {
    private static final int SOCKS_VERSION = 5;

    /** Each request's method and target, and " with login" if it had one. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    volatile String login = "";
    volatile String redirect = "";

    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getByName("127.0.0.1"));
    private final byte[] body;

    MockProxy(byte[] body) throws IOException {
        this.body = body.clone();
        Thread thread = new Thread(this::serve, "mock-proxy");
        thread.setDaemon(true);
        thread.start();
    }

    String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void serve() {
        while (!listener.isClosed()) {
            try (Socket client = listener.accept()) {
                answer(client.getInputStream(), client.getOutputStream());
            } catch (IOException e) {
                requests.add("failed");
            }
        }
    }

    private void answer(InputStream in, OutputStream out) throws IOException {
        int first = in.read();
        if (first == SOCKS_VERSION) {
            in.readNBytes(in.read());
            out.write(new byte[] {SOCKS_VERSION, 0});
            in.readNBytes(10);
            out.write(new byte[] {SOCKS_VERSION, 0, 0, 1, 127, 0, 0, 1, 0, 0});
            requests.add("SOCKS");
            first = in.read();
        }
        List<String> head = new BufferedReader(new InputStreamReader(in, ISO_8859_1))
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .map(line -> line.replaceFirst("(?i)^proxy-authorization", "Proxy-Authorization"))
                .toList();
        if (head.isEmpty()) {
            return;
        }
        boolean hasLogin = head.stream().anyMatch(line -> line.startsWith("Proxy-Authorization"));
        requests.add((char) first + head.get(0).replace(" HTTP/1.1", hasLogin ? " with login" : ""));
        String expected =
                "Proxy-Authorization: Basic " + Base64.getEncoder().encodeToString(login.getBytes(ISO_8859_1));
        if (!login.isEmpty() && !head.contains(expected)) {
            send(out, "407 Login\r\nProxy-Authenticate: Basic realm=\"mock\"", new byte[0]);
        } else if (first == 'C') {
            send(out, "502 No tunnel", new byte[0]);
        } else if (redirect.isEmpty()) {
            send(out, "200 OK", body);
        } else {
            send(out, "302 Found\r\nLocation: " + redirect, new byte[0]);
        }
    }

    private static void send(OutputStream out, String status, byte[] content) throws IOException {
        out.write(("HTTP/1.1 " + status + "\r\nConnection: close\r\nContent-Length: " + content.length + "\r\n\r\n")
                .getBytes(ISO_8859_1));
        out.write(content);
    }
}
