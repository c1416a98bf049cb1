package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pipekrylov.internal.cli.process.Console;

/** A command, run in this JVM, and what it gave. */
record Command(int exit, String out, String err) {
    /** Takes words set apart by blanks, and then further arguments as they are. */
    static Command run(String words, Object... more) {
        List<String> arguments = Stream.concat(
                        Stream.of(words.split(" ")).filter(word -> !word.isEmpty()),
                        Stream.of(more).map(String::valueOf))
                .toList();
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(new Console(arguments, new PrintWriter(out), new PrintWriter(err), false));
        return new Command(exit, out.toString(), err.toString());
    }

    Command succeeded() {
        assertThat(exit).as(err).isZero();
        return this;
    }

    Map<String, Object> json() throws IOException {
        return JSON.std.mapFrom(out);
    }

    @SuppressWarnings("unchecked")
    List<Map<String, Object>> list(String name) throws IOException {
        return (List<Map<String, Object>>) json().get(name);
    }

    static double number(Map<String, Object> fields, String name) {
        return ((Number) fields.get(name)).doubleValue();
    }
}
