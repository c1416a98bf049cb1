package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.testbed.measurement.MethodCosts;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Table;
import org.pipekrylov.value.Method;

/** What the methods cost, counted as they run. */
public final class MethodsReport {
    private static final String COUNTED =
            "Counted in a short run without a preconditioner, for one iteration. Flops are"
                    + " for each row, in the vector passes. Vectors leave out b, and those of the true-residual check.";

    private record PaperRow(Method method, double reductions, double spmvs, double flops, double vectors) {}

    private MethodsReport() {}

    public static Report all() {
        Table table =
                new Table(4, "method", "name", "matrix", "hidden behind", "reductions", "SpMVs", "flops", "vectors");
        List<Fields> rows = new ArrayList<>();
        for (Method name : EnumSet.complementOf(EnumSet.of(Method.AUTO))) {
            MethodCosts costs = MethodCosts.of(name);
            MethodSettings method = costs.settings().method();
            String hidden = method.depth() > 1
                    ? method.depth() + (costs.reductions() > 1 ? " x pc, SpMV" : " iterations")
                    : costs.hidingSolves() > costs.reductions()
                            ? Format.digits(costs.hidingSolves() / costs.reductions()) + " x pc, SpMV"
                            : costs.hidingSolves() > 0 ? "pc, SpMV" : costs.hidingSpmvs() > 0 ? "SpMV" : "nothing";
            boolean symmetric = method.has(Algorithm.Trait.SYMMETRIC);
            boolean definite = method.has(Algorithm.Trait.DEFINITE);
            table.add(
                    method,
                    method.algorithm().title(),
                    definite ? "SPD" : symmetric ? "symmetric" : "any",
                    hidden,
                    Format.digits(costs.reductions()),
                    Format.digits(costs.spmvs()),
                    Format.digits(costs.flopsPerRow()),
                    costs.vectors());
            rows.add(row(costs)
                    .put("name", method.algorithm().title())
                    .put("needs_symmetric", symmetric)
                    .put("needs_positive_definite", definite)
                    .put("hides_reductions", costs.hidingSpmvs() > 0));
        }
        return Report.listing(
                "Methods",
                List.of(
                        table,
                        new Report.Paragraph(
                                COUNTED,
                                "SPD is symmetric positive definite. Here s = " + MethodOptions.STEPS.byDefault()
                                        + ", and GMRES is averaged over a cycle of " + MethodOptions.RESTART.byDefault()
                                        + ".")),
                new Fields().put("methods", rows),
                rows);
    }

    /** {@return our counts beside the paper's Table 1} */
    public static Report table1() {
        double s = MethodOptions.STEPS.byDefault();
        List<PaperRow> paper = List.of(
                new PaperRow(Method.BICGSTAB, 3, 2, 20, 7),
                new PaperRow(Method.IBICGSTAB, 1, 2, 30, 10),
                new PaperRow(Method.P_BICGSTAB, 2, 2, 38, 11),
                new PaperRow(Method.S_STEP_BICGSTAB, 1 / s, 4, 32 * s + 45, 4 * s + 5));
        Table table =
                new Table(1, "method", "reductions", "paper", "SpMVs", "paper", "flops", "paper", "vectors", "paper");
        List<Fields> rows = new ArrayList<>();
        for (PaperRow theirs : paper) {
            MethodCosts ours = MethodCosts.of(theirs.method);
            List<Double> figures = List.of(
                    ours.reductions(),
                    theirs.reductions,
                    ours.spmvs(),
                    theirs.spmvs,
                    ours.flopsPerRow(),
                    theirs.flops,
                    (double) ours.vectors(),
                    theirs.vectors);
            List<String> cells = new ArrayList<>(List.of(theirs.method.toString()));
            figures.forEach(figure -> cells.add(Format.digits(figure)));
            table.add(cells);
            rows.add(row(ours)
                    .put("paper_reductions_per_iteration", theirs.reductions)
                    .put("paper_spmvs_per_iteration", theirs.spmvs)
                    .put("paper_flops_per_row", theirs.flops)
                    .put("paper_vectors", theirs.vectors));
        }
        return Report.listing(
                "Table 1: the cost of an iteration, with s = " + MethodOptions.STEPS.byDefault(),
                List.of(
                        new Report.Paragraph(COUNTED),
                        table,
                        new Report.Paragraph("Our flops include the stopping norm and a guard on omega. All but"
                                + " bicgstab and s-step form q and y twice rather than store them, which trades flops"
                                + " for vectors and memory traffic.")),
                new Fields().put("runs", rows),
                rows);
    }

    private static Fields row(MethodCosts costs) {
        return new Fields()
                .put("method", costs.settings().method().toString())
                .put("reductions_per_iteration", costs.reductions())
                .put("spmvs_per_iteration", costs.spmvs())
                .put("flops_per_row", costs.flopsPerRow())
                .put("vectors", costs.vectors());
    }
}
