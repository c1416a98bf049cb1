package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of text under headings. The first few columns are names, set to the left; the rest are figures. */
public final class Table implements ReportBlock {
    private static final String GAP = "  ";

    private final int nameColumns;
    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    /** A heading may have several lines. */
    public Table(int nameColumns, String... headings) {
        this(nameColumns, List.of(headings));
    }

    public Table(int nameColumns, List<String> headings) {
        this.nameColumns = nameColumns;
        this.headings = headings;
    }

    public void add(Object... cells) {
        add(Arrays.stream(cells).map(String::valueOf).toList());
    }

    public void add(List<String> cells) {
        if (cells.size() != headings.size()) {
            throw new IllegalArgumentException(cells.size() + " cells under " + headings.size() + " headings");
        }
        rows.add(cells);
    }

    @Override
    public String text() {
        List<List<String>> lines = new ArrayList<>();
        long height = headings.stream()
                .mapToLong(heading -> heading.lines().count())
                .max()
                .orElse(0);
        for (long above = height - 1; above >= 0; above--) {
            int fromBottom = (int) above;
            lines.add(headings.stream()
                    .map(heading -> heading.lines().toList())
                    .map(parts -> fromBottom < parts.size() ? parts.get(parts.size() - 1 - fromBottom) : "")
                    .toList());
        }
        lines.addAll(rows);
        int[] widths = new int[headings.size()];
        lines.forEach(line -> Arrays.setAll(
                widths, column -> Math.max(widths[column], line.get(column).length())));
        List<String> text = new ArrayList<>();
        for (List<String> line : lines) {
            StringBuilder row = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - line.get(column).length());
                row.append(column < nameColumns ? line.get(column) + padding : padding + line.get(column))
                        .append(GAP);
            }
            text.add(row.toString().stripTrailing());
        }
        return String.join("\n", text);
    }

    @Override
    public Fields fields() {
        return new Fields().put("names", nameColumns).put("headings", headings).put("rows", rows);
    }
}
