package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HelpTest {
    private static final String PROMPT = "  pipekrylov ";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "solve",
                "sweep",
                "scale",
                "derive",
                "calibrate",
                "reproduce",
                "methods",
                "matrices",
                "matrices list",
                "matrices fetch",
                "matrices info",
                "matrices convert"
            })
    void itOpensWithAnExample(String command) {
        assertThat(help(command).lines().takeWhile(line -> !line.startsWith("Usage:")))
                .hasSizeLessThan(8)
                .anyMatch(line -> line.startsWith(PROMPT + command));
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve", "sweep", "scale", "reproduce"})
    void everyOptionHasItsHeading(String command) {
        String help = help(command);
        assertThat(help).containsSubsequence("The method:", "--method=", "Outputs:", "--report=", "Help:");
        assertThat(help.substring(help.indexOf("Help:")).lines().filter(line -> line.contains(" --")))
                .hasSize(2)
                .allMatch(line -> line.contains("--help") || line.contains("--version"));
    }

    /** The others need the network, or idle cores. */
    @Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "solve",
                "sweep",
                "scale",
                "derive",
                "reproduce",
                "methods",
                "matrices",
                "matrices list",
                "matrices info",
                "matrices convert"
            })
    void itsExamplesRun(String command, @TempDir Path folder) {
        List<String> examples =
                help(command).lines().filter(line -> line.startsWith(PROMPT)).toList();
        assertThat(examples).isNotEmpty();
        for (String example : examples) {
            Command.run(example.substring(PROMPT.length())
                            .replaceAll(" (?=\\w+\\.(html|krylov|mtx))", Matcher.quoteReplacement(" " + folder + "/")))
                    .succeeded();
        }
    }

    private static String help(String command) {
        return Command.run(command + " --help").succeeded().out();
    }
}
