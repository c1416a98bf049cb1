package org.pipekrylov.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pipekrylov.Launchers;

/**
 * Runs the tutorial's commands and some others on a jar, and prints what they give, less what differs from run to run.
 * It takes the jar and an empty folder, and starts in the project's folder.
 */
public final class CommandResults {
    private static final String PROMPT = "    bin/pipekrylov ";
    private static final Path COMMANDS = Path.of("src/test/resources/comparison/commands.txt");

    /** The set-up takes real time on either clock, and lines of progress come when they are due. */
    private static final Pattern VARYING =
            Pattern.compile("\"prepare_seconds\" ?: ?[^,]+|set-up of [\\d.]+ \\w+|(?m:^\\[\\d+ s].*\n)");

    /** What a run on the wall clock has in common with the next. */
    private static final Pattern REPEATABLE = Pattern.compile("\"(variant|pc_used|pc_reason|halo_entries|hint|warning"
            + "|solve_status|solve_iterations|solve_relative_residual)\"");

    private CommandResults() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> commands = new ArrayList<>();
        Files.readString(Path.of("docs/tutorial.md"))
                .replaceAll("\\\\\n +", "")
                .lines()
                .filter(line -> line.startsWith(PROMPT))
                .forEach(line -> commands.add(line.substring(PROMPT.length()) + " --json"));
        Files.readAllLines(COMMANDS).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .forEach(commands::add);
        Path folder = Path.of(arguments[1]);
        for (String name : List.of("examples", "matrices", "src")) {
            Files.createSymbolicLink(folder.resolve(name), Path.of(name).toAbsolutePath());
        }
        for (String command : commands) {
            System.out.println("$ " + command);
            run(command, arguments[0], folder);
        }
    }

    private static void run(String command, String jar, Path folder) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of(command.split(" +")));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        int processes = words.get(0).equals("mpirun") ? Integer.parseInt(words.get(1)) : 0;
        words.subList(0, processes > 0 ? 2 : 0).clear();
        words.addAll(0, List.of(java, "-Xmx4g", "-XX:+UseParallelGC", "-jar", jar));
        if (processes > 0 && !Launchers.OPEN_MPI_SHARED.installed()) {
            System.out.println("skipped, for want of Open MPI");
            return;
        } else if (processes > 0) {
            words.addAll(0, Launchers.OPEN_MPI_SHARED.command(processes));
        }
        Process process = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8).replace(folder.toString(), "");
        boolean measured = output.contains("\"clock\" : \"wall\"");
        if (measured) {
            output.lines().filter(REPEATABLE.asPredicate()).distinct().forEach(System.out::println);
        } else {
            System.out.print(VARYING.matcher(output).replaceAll(""));
        }
        System.out.println("exit code " + process.waitFor());
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                if (!measured || file.toString().endsWith(".mtx")) {
                    String content = VARYING.matcher(Files.readString(file)).replaceAll("");
                    System.out.println(file.getFileName() + " has the hash " + content.hashCode());
                }
                Files.delete(file);
            }
        }
    }
}
