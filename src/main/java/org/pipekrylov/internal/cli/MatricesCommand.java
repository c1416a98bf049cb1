package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.usage.OutputFormat;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.CatalogueEntry;
import org.pipekrylov.internal.files.download.Downloader;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.files.market.Compression;
import org.pipekrylov.internal.files.market.MarketText;
import org.pipekrylov.internal.files.market.MarketWriter;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.testbed.problem.MatrixFacts;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.report.MatrixReport;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "matrices",
        description = {
            "List, download, describe or convert matrices.",
            "",
            "  pipekrylov matrices info matrices/ptp1_10.mtx"
        })
final class MatricesCommand {
    @ParentCommand
    private Main main;

    @Command(
            description = {"List the paper's 21 matrices, and which are downloaded.", "", "  pipekrylov matrices list"})
    void list(@Mixin JsonOption output) throws IOException {
        output.print(MatrixReport.catalogue(MatrixCache.fromEnvironment()), main.console);
    }

    @Command(
            description = {
                "Download from the SuiteSparse Matrix Collection into the cache, and print where it is.",
                "",
                "  pipekrylov matrices fetch sherman3"
            })
    void fetch(
            @Parameters(paramLabel = "NAME", description = "A catalogue name, GROUP/NAME, or 'paper' for all 21.")
                    String name,
            @Option(
                            names = "--base-url",
                            paramLabel = "URL",
                            description = "Default: PIPEKRYLOV_MATRIX_URL, or " + Downloader.DEFAULT_BASE_URL + ".")
                    @Nullable
                    String baseUrl)
            throws IOException {
        Console console = main.console;
        String fromEnvironment = System.getenv().getOrDefault("PIPEKRYLOV_MATRIX_URL", "");
        Downloader downloader = new Downloader(
                Objects.requireNonNullElse(
                        baseUrl, fromEnvironment.isEmpty() ? Downloader.DEFAULT_BASE_URL : fromEnvironment),
                MatrixCache.fromEnvironment(),
                Downloader.DEFAULT_TIMEOUT);
        List<String> names = name.equals("paper")
                ? Catalogue.entries().stream().map(CatalogueEntry::name).toList()
                : List.of(name);
        for (String each : names) {
            Path file = downloader.fetch(each, (bytes, total) -> {
                if (console.progressDue()) {
                    console.progress(each + ": " + Format.digits(bytes / 1e6)
                            + (total < 0 ? "" : " of " + Format.digits(total / 1e6)) + " MB");
                }
            });
            console.print(file.toString());
        }
    }

    @Command(
            description = {
                "Show a matrix's size, nonzeros, symmetry, zero diagonals and how it is shared out.",
                "",
                "  pipekrylov matrices info convdiff3d:24 --ranks 8 --partition grid"
            })
    void info(
            @Parameters(paramLabel = "PROBLEM", description = SystemOptions.PROBLEM) String name,
            @Option(names = "--ranks", paramLabel = "N", description = "Default: as for solve.") @Nullable
                    Integer ranks,
            @Option(
                            names = "--partition",
                            paramLabel = "KIND",
                            defaultValue = "rows",
                            description = "rows, grid, graph, band or auto. Default: rows.")
                    Partitioning partitioning,
            @Mixin SystemOptions.Reading reading,
            @Mixin JsonOption output)
            throws IOException {
        RankSettings.checkCount(Objects.requireNonNullElse(ranks, 1));
        SparseMatrix matrix = MatrixSource.load(name, reading.options(main.console));
        MatrixFacts facts = MatrixFacts.of(matrix, ranks, partitioning);
        output.print(MatrixReport.facts(name, facts), main.console);
    }

    @Command(
            description = {
                "Write a matrix as Matrix Market, coordinate real general.",
                "",
                "  pipekrylov matrices convert poisson2d:100 a.mtx"
            })
    void convert(
            @Parameters(paramLabel = "PROBLEM", description = SystemOptions.PROBLEM) String name,
            @Parameters(
                            paramLabel = "OUT.mtx",
                            description = "Compressed if it ends in .gz or .bz2. - is standard output.")
                    Path out,
            @Mixin SystemOptions.Reading reading)
            throws IOException {
        OutputOptions.checkFiles(List.of(name), false, List.of(out));
        OutputFormat.MATRIX_MARKET.misnamed(out).ifPresent(main.console::notice);
        SparseMatrix a = MatrixSource.load(name, reading.options(main.console));
        MarketText text = MarketText.coordinate(a.rows(), a.columns(), a::rowStart, a::column, a::value);
        main.console.save(out, new MarketWriter(text, Compression.of(out)));
    }
}
