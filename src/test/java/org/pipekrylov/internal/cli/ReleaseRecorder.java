package org.pipekrylov.internal.cli;

import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pipekrylov.internal.cli.process.Console;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Writes the transcript of the release whose jar is on the class path. {@code .ci/record-release} runs it. */
final class ReleaseRecorder {
    private static final Pattern CHOICE = Pattern.compile("\\{(.*?)}");

    private ReleaseRecorder() {}

    /** Takes the file of command lines, an empty folder, and the file to write. */
    public static void main(String[] arguments) throws Exception {
        List<String> commands = Files.readString(Path.of(arguments[0]))
                .replaceAll("\n +", " ")
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .flatMap(ReleaseRecorder::expand)
                .toList();
        Transcript transcript = Transcript.of(commands, Path.of(arguments[1]));
        List<String> accepted = commands.stream()
                .filter(command -> transcript.facts().get(command).contains("exit 0"))
                .toList();
        Constructor<Main> main = Main.class.getDeclaredConstructor(Console.class);
        main.setAccessible(true);
        List<String> untried = untried("", CommandSpec.forAnnotatedObject(main.newInstance((Console) null)), accepted);
        if (!untried.isEmpty()) {
            throw new IllegalArgumentException("no line of " + arguments[0] + " succeeds with " + untried);
        }
        Files.write(Path.of(arguments[2]), transcript.lines());
    }

    private static Stream<String> expand(String line) {
        Matcher choice = CHOICE.matcher(line);
        if (!choice.find()) {
            return Stream.of(line);
        }
        return Stream.of(choice.group(1).split("\\|"))
                .flatMap(word -> expand(line.substring(0, choice.start()) + word + line.substring(choice.end())));
    }

    /** {@return the options and named values of a command, and of those below it, that no line has} */
    private static List<String> untried(String prefix, CommandSpec command, List<String> lines) {
        Set<String> tried = lines.stream()
                .filter(line -> line.startsWith(prefix))
                .flatMap(line -> Stream.of(line.split("[ ,]")))
                .collect(Collectors.toSet());
        List<String> words = new ArrayList<>(command.optionsMap().keySet());
        for (ArgSpec argument : command.args()) {
            if (argument.completionCandidates() != null) {
                argument.completionCandidates().forEach(value -> words.add(value.toLowerCase(Locale.ROOT)));
            }
        }
        words.removeAll(tried);
        words.replaceAll(word -> prefix + word);
        command.subcommands()
                .forEach((name, below) -> words.addAll(untried(prefix + name + " ", below.getCommandSpec(), lines)));
        return words;
    }
}
