package org.pipekrylov.internal.files.download;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.pipekrylov.internal.files.download.CatalogueEntry.Outcome;
import org.pipekrylov.internal.files.download.CatalogueEntry.Table2;
import org.pipekrylov.internal.files.download.CatalogueEntry.Table3;

/** The paper's matrices, from {@code matrices/catalogue.tsv}, which the build puts beside this class. */
public final class Catalogue {
    private static final List<CatalogueEntry> ENTRIES = load();

    private Catalogue() {}

    /** Every matrix, in the paper's order. */
    public static List<CatalogueEntry> entries() {
        return ENTRIES;
    }

    /** Finds a matrix by the paper's name, or by its SuiteSparse name with or without the group, in any case. */
    public static Optional<CatalogueEntry> find(String name) {
        return ENTRIES.stream()
                .filter(entry -> name.equalsIgnoreCase(entry.name())
                        || name.equalsIgnoreCase(entry.suiteSparse().name())
                        || name.equalsIgnoreCase(entry.suiteSparse().toString()))
                .findFirst();
    }

    private static List<CatalogueEntry> load() {
        try (InputStream in = Objects.requireNonNull(
                Catalogue.class.getResourceAsStream("catalogue.tsv"), "the build left out catalogue.tsv")) {
            List<List<String>> table = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> List.of(line.split("\t", -1)))
                    .toList();
            return table.stream()
                    .skip(1)
                    .map(cells -> new Row(table.get(0), cells).entry())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Row(List<String> headings, List<String> cells) {
        CatalogueEntry entry() {
            return new CatalogueEntry(
                    text("name"),
                    CollectionName.split(text("suitesparse")).orElseThrow(),
                    text("preconditioner"),
                    real("condition_number"),
                    whole("rows"),
                    whole("nonzeros"),
                    real("initial_residual"),
                    new Table2(outcome("table2_bicgstab"), outcome("table2_pipelined")),
                    new Table3(
                            outcome("table3_bicgstab"),
                            outcome("table3_pipelined"),
                            outcome("table3_replacing"),
                            whole("replacement_period"),
                            whole("replacements")));
        }

        private Outcome outcome(String run) {
            String iterations = run + "_iterations";
            return new Outcome(
                    text(iterations).equals("-") ? OptionalInt.empty() : OptionalInt.of(whole(iterations)),
                    real(run + "_residual"));
        }

        private int whole(String heading) {
            return Integer.parseInt(text(heading));
        }

        private double real(String heading) {
            return Double.parseDouble(text(heading));
        }

        private String text(String heading) {
            return cells.get(headings.indexOf(heading));
        }
    }
}
