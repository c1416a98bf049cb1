package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pipekrylov.internal.solver.kernel.Formula;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;

/** A method's passes as it states them, with what is derived from that. */
public final class PassesReport {
    private PassesReport() {}

    public static Report of(MethodSettings method) {
        List<Formula> plain = method.declarations(false).formulas();
        List<Formula> hatted = method.declarations(true).formulas();
        List<ReportBlock> body = new ArrayList<>();
        List<Fields> rows = new ArrayList<>();
        for (int index = 0; index < hatted.size(); index++) {
            Formula with = hatted.get(index);
            // The formulas of a method's text differ with a preconditioner, and only their order tells the twins.
            Optional<Formula> without = plain.size() == hatted.size()
                    ? Optional.of(plain.get(index))
                    : plain.stream()
                            .filter(each -> each.text().equals(with.text()))
                            .findFirst();
            body.add(new Report.Listing("Pass " + (index + 1) + ": " + cost(with) + " with a preconditioner"
                    + without.map(each -> "; " + cost(each) + " without").orElse("") + "\n"
                    + with.text().strip().indent(4).stripTrailing()));
            rows.add(new Fields()
                    .put("formulas", with.text().strip())
                    .put("streams", with.streams())
                    .put("flops_per_row", with.flops())
                    .put("loops", with.loops().size())
                    .put("plain_streams", without.map(Formula::streams))
                    .put("plain_flops_per_row", without.map(Formula::flops)));
        }
        body.add(new Report.Paragraph(
                rows.isEmpty()
                        ? "It has no fixed pass: its loops run over a basis whose length changes."
                        : "A stream is a vector that is read or written, at 8 bytes a row. Flops are for each row."
                                + (method.has(Algorithm.Trait.USER_DEFINED)
                                        ? " Vectors of a text that share memory appear under one name."
                                        : "")));
        return Report.listing(
                "The passes of " + method,
                body,
                new Fields().put("method", method.toString()).put("passes", rows),
                rows);
    }

    private static String cost(Formula formula) {
        return Format.counted(formula.streams(), "stream") + " and " + Format.counted(formula.flops(), "flop");
    }
}
