package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.pipekrylov.internal.catalogue.Catalogue;
import org.pipekrylov.internal.catalogue.CatalogueEntry;
import org.pipekrylov.internal.catalogue.MatrixCache;
import org.pipekrylov.internal.experiment.MatrixFacts;

/** The catalogue, and the facts of one matrix. */
public final class MatrixReport {
    private MatrixReport() {}

    public static Report catalogue(MatrixCache cache) {
        Table table = new Table(3, "name", "SuiteSparse", "paper's pc", "rows", "nonzeros", "condition", "downloaded");
        List<Fields> rows = new ArrayList<>();
        for (CatalogueEntry entry : Catalogue.entries()) {
            boolean cached = cache.locate(entry.name()).isPresent();
            table.add(
                    entry.name(),
                    entry.suiteSparse(),
                    entry.preconditioner(),
                    Format.count(entry.rows()),
                    Format.count(entry.nonzeros()),
                    Format.scientific(entry.conditionNumber()),
                    cached ? "yes" : "no");
            rows.add(new Fields()
                    .put("name", entry.name())
                    .put("suitesparse", entry.suiteSparse().toString())
                    .put("pc", entry.preconditioner())
                    .put("rows", entry.rows())
                    .put("nonzeros", entry.nonzeros())
                    .put("condition_number", entry.conditionNumber())
                    .put("downloaded", cached));
        }
        String folder = Objects.toString(cache.folder(), null);
        String note = folder == null ? "There is no cache: " + MatrixCache.NO_FOLDER : "Downloads go to " + folder;
        return Report.listing(
                "The paper's matrices, with its figures",
                List.of(table, new Report.Paragraph(note + ".")),
                new Fields().put("matrices", rows).put("cache", folder),
                rows);
    }

    public static Report facts(String name, MatrixFacts facts) {
        Table summary = new Table(2, "", "");
        summary.add("size", Format.count(facts.rows()) + " x " + Format.count(facts.columns()));
        summary.add(
                "nonzeros",
                Format.count(facts.nonzeros())
                        + (facts.entries() == facts.nonzeros()
                                ? ""
                                : ", and " + Format.counted(facts.entries() - facts.nonzeros(), "stored zero")));
        summary.add("symmetry", facts.symmetry());
        summary.add("zero diagonals", Format.count(facts.zeroDiagonals()));
        Table shares = new Table(1, "rank", "rows", "entries", "halo");
        List<Fields> rows = new ArrayList<>();
        for (MatrixFacts.Share share : facts.shares()) {
            shares.add(
                    rows.size(), Format.count(share.rows()), Format.count(share.entries()), Format.count(share.halo()));
            rows.add(new Fields()
                    .put("rank", rows.size())
                    .put("rows", share.rows())
                    .put("entries", share.entries())
                    .put("halo", share.halo()));
        }
        Fields json = new Fields()
                .put("problem", name)
                .put("rows", facts.rows())
                .put("columns", facts.columns())
                .put("nonzeros", facts.nonzeros())
                .put("entries", facts.entries())
                .put("symmetry", facts.symmetry())
                .put("zero_diagonals", facts.zeroDiagonals())
                .put("blocks", rows);
        return Report.listing(name, rows.isEmpty() ? List.of(summary) : List.of(summary, shares), json, rows);
    }
}
