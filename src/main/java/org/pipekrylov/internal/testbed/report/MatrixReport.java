package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.CatalogueEntry;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.testbed.problem.MatrixFacts;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The catalogue, and the facts of one matrix. */
public final class MatrixReport {
    /** The blocks of more ranks than this are listed only in JSON. */
    private static final int MOST_LISTED = 16;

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
        long halo =
                facts.blocks().stream().mapToLong(MatrixFacts.RankRows::halo).sum();
        int neighbours = facts.blocks().stream()
                .mapToInt(MatrixFacts.RankRows::neighbours)
                .max()
                .orElse(0);
        LongSummaryStatistics work =
                facts.blocks().stream().mapToLong(MatrixFacts.RankRows::work).summaryStatistics();
        double imbalance = (double) work.getMax() / work.getAverage() - 1;
        boolean shared = !facts.blocks().isEmpty();
        if (shared) {
            summary.add(
                    "partition",
                    facts.partition() + ", on " + Format.counted(facts.blocks().size(), "rank"));
            summary.add("halo entries", Format.count(halo) + " in all");
            summary.add("most neighbours", neighbours);
            summary.add("most work", Format.percent(imbalance) + " above the mean");
        }
        Table shares = new Table(1, "rank", "rows", "entries", "halo", "neighbours");
        List<Fields> rows = new ArrayList<>();
        for (MatrixFacts.RankRows share : facts.blocks()) {
            shares.add(
                    rows.size(),
                    Format.count(share.rows()),
                    Format.count(share.entries()),
                    Format.count(share.halo()),
                    share.neighbours());
            rows.add(new Fields()
                    .put("rank", rows.size())
                    .put("rows", share.rows())
                    .put("entries", share.entries())
                    .put("halo", share.halo())
                    .put("neighbours", share.neighbours()));
        }
        Fields json = new Fields()
                .put("problem", name)
                .put("rows", facts.rows())
                .put("columns", facts.columns())
                .put("nonzeros", facts.nonzeros())
                .put("entries", facts.entries())
                .put("symmetry", facts.symmetry())
                .put("zero_diagonals", facts.zeroDiagonals())
                .put("partition", shared ? facts.partition() : null)
                .put("halo_entries", halo)
                .put("most_neighbours", neighbours)
                .put("work_imbalance", shared ? imbalance : null)
                .put("blocks", rows);
        return Report.listing(
                name, !shared || rows.size() > MOST_LISTED ? List.of(summary) : List.of(summary, shares), json, rows);
    }
}
