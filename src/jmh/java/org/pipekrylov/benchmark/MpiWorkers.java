package org.pipekrylov.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.pipekrylov.Launchers;

/** A job of {@link MpiWorker}s, with this JVM's options. */
final class MpiWorkers implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;

    MpiWorkers(Launchers launcher, int ranks) throws IOException {
        List<String> command = new ArrayList<>(launcher.command(ranks));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-XX:InitialRAMPercentage=" + 30.0 / ranks,
                "-XX:MaxRAMPercentage=" + 50.0 / ranks,
                "-cp",
                System.getProperty("java.class.path"),
                MpiWorker.class.getName()));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        answers = process.inputReader(UTF_8);
    }

    double[] ask(String request) throws IOException {
        process.getOutputStream().write((request + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
        String line = answers.readLine();
        if (line == null) {
            throw new IOException("the MPI job has ended");
        }
        return Stream.of(line.strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().write('\n');
        process.getOutputStream().close();
        process.onExit().join();
    }
}
