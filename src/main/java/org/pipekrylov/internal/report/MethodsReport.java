package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.experiment.MethodCosts;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.value.Method;

/** What the methods cost, counted as they run. */
public final class MethodsReport {
    private static final String COUNTED =
            "Counted in a short run without a preconditioner, for one iteration. Flops are"
                    + " for each row, in the vector passes. Vectors leave out b, and those of the true-residual check.";

    private MethodsReport() {}

    public static Report all(Tuning tuning) {
        Table table =
                new Table(4, "method", "name", "matrix", "hidden behind", "reductions", "SpMVs", "flops", "vectors");
        List<Fields> rows = new ArrayList<>();
        for (Method method : Method.values()) {
            MethodCosts costs = MethodCosts.of(method, tuning);
            MethodSpec spec = costs.setup().spec();
            String hidden =
                    switch (spec.hiding()) {
                        case NOTHING -> "nothing";
                        case PRODUCT -> "SpMV";
                        case PRECONDITIONER_AND_PRODUCT -> spec.depth() > 1 ? spec.depth() + " iterations" : "pc, SpMV";
                    };
            boolean definite = spec.has(MethodSpec.Trait.DEFINITE);
            table.add(
                    method,
                    spec.title(),
                    definite ? "SPD" : "any",
                    hidden,
                    Format.digits(costs.reductions()),
                    Format.digits(costs.spmvs()),
                    Format.digits(costs.flopsPerRow()),
                    costs.vectors());
            rows.add(row(costs)
                    .put("name", spec.title())
                    .put("needs_positive_definite", definite)
                    .put("hides_reductions", spec.hiding() != MethodSpec.Hiding.NOTHING));
        }
        return Report.listing(
                "Methods",
                List.of(
                        table,
                        new Report.Paragraph(
                                COUNTED,
                                "SPD is symmetric positive definite. Here s = " + tuning.steps()
                                        + ", and GMRES is averaged over a cycle of " + tuning.restart() + ".")),
                new Fields().put("methods", rows),
                rows);
    }

    private static Fields row(MethodCosts costs) {
        return new Fields()
                .put("method", costs.setup().method())
                .put("reductions_per_iteration", costs.reductions())
                .put("spmvs_per_iteration", costs.spmvs())
                .put("flops_per_row", costs.flopsPerRow())
                .put("vectors", costs.vectors());
    }
}
