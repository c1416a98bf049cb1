package org.pipekrylov.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.matrix.Fixtures;

/** Command lines in order, each with the {@link Facts} that it showed. */
record Transcript(Map<String, List<String>> facts) {
    private static final String PROMPT = "$ ";
    private static final String SERVER = "PIPEKRYLOV_MATRIX_URL";

    static Transcript parse(List<String> lines) {
        Map<String, List<String>> facts = new LinkedHashMap<>();
        List<String> current = new ArrayList<>();
        for (String line : lines) {
            if (line.startsWith(PROMPT)) {
                current = facts.computeIfAbsent(line.substring(PROMPT.length()), command -> new ArrayList<>());
            } else {
                current.add(line);
            }
        }
        return new Transcript(facts);
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        facts.forEach((command, shown) -> {
            lines.add(PROMPT + command);
            lines.addAll(shown);
        });
        return lines;
    }

    /**
     * Runs command lines below an empty folder, beside copies of the input files. They share one new JVM, since only
     * that can have a working folder and a download cache of its own. The word SERVER stands for a local server that
     * has every matrix.
     */
    static Transcript of(Iterable<String> commands, Path folder) throws IOException, InterruptedException {
        Path script = Files.write(folder.resolve("commands"), commands);
        Path result = folder.resolve("transcript");
        Path log = folder.resolve("log");
        Path work = Files.createDirectory(folder.resolve("work"));
        for (Path input : Fixtures.filesIn(Path.of("src/test/resources/contract/inputs"))) {
            Files.copy(input, work.resolve(input.getFileName()));
        }
        ProcessBuilder builder = Fixtures.java(
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        // The optimising compiler would take longer than the commands.
                        "-XX:TieredStopAtLevel=1",
                        Transcript.class.getName(),
                        script.toString(),
                        result.toString())
                .directory(work.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        HttpServer server = serveMatrices();
        builder.environment()
                .put(SERVER, "http://127.0.0.1:" + server.getAddress().getPort());
        builder.environment().put("PIPEKRYLOV_CACHE", folder.resolve("cache").toString());
        Process process = builder.start();
        try {
            if (process.waitFor() != 0) {
                throw new IOException("the commands did not run to their end: " + Files.readString(log));
            }
        } finally {
            process.destroy();
            server.stop(0);
        }
        return parse(Files.readAllLines(result));
    }

    public static void main(String[] arguments) throws IOException {
        Map<String, List<String>> facts = new LinkedHashMap<>();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            List<Path> before = Fixtures.filesIn(Path.of(""));
            Command command = Command.run(line.replace("SERVER", System.getenv(SERVER)));
            List<Path> written = new ArrayList<>(Fixtures.filesIn(Path.of("")));
            written.removeAll(before);
            facts.put(line, Facts.of(command, line.contains("--json"), written));
        }
        Files.write(Path.of(arguments[1]), new Transcript(facts).lines(), UTF_8);
    }

    private static HttpServer serveMatrices() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            String name = exchange.getRequestURI().getPath().replaceAll(".*/|\\.tar\\.gz", "");
            byte[] archive = Fixtures.archive(
                    name + "/" + name + ".mtx", Fixtures.market("coordinate real general / 1 1 1 / 1 1 1"));
            exchange.sendResponseHeaders(200, archive.length);
            exchange.getResponseBody().write(archive);
            exchange.close();
        });
        server.start();
        return server;
    }
}
