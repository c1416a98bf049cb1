package org.pipekrylov.internal.testbed.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.source.SourceText;
import org.pipekrylov.internal.solver.engine.Hints;
import org.pipekrylov.internal.solver.notation.Costs;
import org.pipekrylov.internal.solver.notation.ExactRun;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.notation.derive.Changes;
import org.pipekrylov.internal.solver.notation.derive.Derivation;
import org.pipekrylov.internal.solver.notation.run.TextMethod;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.Table;

/** A derived method beside its classical one: what changed, and what an iteration of each takes. */
public final class DerivationReport {
    private final String name;
    private final Program classical;
    private final Derivation derived;

    /** 0 for a method that only avoids. */
    private final int depth;

    private DerivationReport(SourceText source, int depth, BiFunction<String, Program, Derivation> step) {
        this.name = source.name();
        this.classical = ProgramReader.read(source.source(), source.text());
        this.derived = step.apply(name, classical);
        this.depth = depth;
    }

    public static DerivationReport avoid(SourceText source) {
        return new DerivationReport(source, 0, Derivation::avoid);
    }

    public static DerivationReport hide(SourceText source, int depth) {
        return new DerivationReport(source, depth, (name, classical) -> Derivation.hide(name, classical, depth));
    }

    public String text() {
        return derived.text();
    }

    /** {@return the report} It shows the text, unless that has been written to a file. */
    public Report report(@Nullable Path written) {
        Fields before = counts(classical);
        Fields after = counts(derived.program());
        Table table = new Table(1, "in an iteration", "before", "after");
        before.asMap()
                .forEach((field, count) -> table.add(
                        field.replace('_', ' '),
                        String.valueOf(count),
                        String.valueOf(after.asMap().get(field))));
        int iterations = ExactRun.iterationsFor(classical);
        List<ReportBlock> body = new ArrayList<>(List.of(
                written == null
                        ? new Report.Listing(text().strip())
                        : new Report.Paragraph("Written to " + written + "."),
                new Report.Listing(changes()),
                table,
                new Report.Paragraph(
                        "The counts are with a preconditioner. The dot products include the residual's norm.",
                        "Both methods have the same first " + iterations + " iterates and norms, with replacement and"
                                + " without. That was checked in exact arithmetic modulo 2^61 - 1, on a random"
                                + " system of " + ExactRun.ROWS + " rows.")));
        if (ExactRun.mistakesResidual(classical)) {
            body.add(new Report.Paragraph(Hints.mistakenResidual(name), "The derived method has the same fault."));
        } else if (!derived.replacesResidual()) {
            body.add(new Report.Paragraph("The replacement leaves the residual alone. To replace it, a method must only"
                    + " add to x, and keep its residual as a vector by"
                    + " a recurrence that does not rely on square roots."));
        }
        Changes changes = derived.changes();
        return Report.listing(
                name + (depth == 0 ? ", with its reductions merged" : ", pipelined at depth " + depth),
                body,
                new Fields()
                        .put("method", name)
                        .put("step", depth == 0 ? "avoid" : "hide")
                        .put("depth", depth == 0 ? null : depth)
                        .put("before", before)
                        .put("after", after)
                        .put("recurred", changes.recurred())
                        .put("new_recurrences", changes.newRecurrences())
                        .put("new_products", changes.newProducts())
                        .put("expanded", changes.expanded())
                        .put("replaces_residual", derived.replacesResidual())
                        .put("checked_iterations", iterations)
                        .put("text", text()),
                List.of());
    }

    private String changes() {
        Changes changes = derived.changes();
        List<String> lines = new ArrayList<>();
        add(lines, "Products that now have a recurrence:", changes.recurred());
        add(lines, "New vectors with a recurrence:", changes.newRecurrences());
        add(lines, "New products:", changes.newProducts());
        add(lines, "Dot products that now follow from earlier ones:", changes.expanded());
        lines.add(
                depth == 0
                        ? "Dot products that no longer wait for each other share a reduction."
                        : "Each reduction ends " + Format.counted(depth, "window")
                                + " after it began. A window is the time of" + " a product.");
        return String.join("\n", lines);
    }

    private static void add(List<String> lines, String heading, List<String> entries) {
        if (!entries.isEmpty()) {
            lines.add(heading);
            entries.forEach(entry -> lines.add("    " + entry));
        }
    }

    private static Fields counts(Program program) {
        Costs costs = Costs.of(program);
        return new Fields()
                .put("reductions", costs.reductions())
                .put("hidden_reductions", costs.hidden())
                .put("products", costs.products())
                .put("preconditioner_solves", costs.preconditionerSolves())
                .put("vectors", costs.vectors())
                .put("stored_vectors", TextMethod.storedVectors(program))
                .put("dot_products", costs.dots());
    }
}
