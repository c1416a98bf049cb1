package org.pipekrylov.internal.cli.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.pipekrylov.internal.cli.Main;

/** Runs what users run, so that the launcher can archive the classes that this loads. */
public final class Training {
    private Training() {}

    /** Takes a folder for its files. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        Path matrix = folder.resolve("a.mtx.gz");
        try (Writer text = new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(matrix)), UTF_8)) {
            text.write(
                    """
                    %%MatrixMarket matrix coordinate real general
                    2 2 3
                    1 1 2
                    1 2 -0.12345678901234567890
                    2 2 1
                    """);
        }
        String x = folder.resolve("x.mtx").toString();
        solve("--out", x, matrix.toString());
        solve("--pc ilut --method gmres --json --rhs", x, matrix.toString());
        solve("poisson2d:20 --ranks 2");
        solve("ptp2:40 --rtol 1e-8");
        solve("ptp1:70 --pc amg --ranks 2");
        solve("vortex2d:30 --pc amg --method bicgstab");
        solve("elasticity3d:8x4x4 --pc auto --method cg --ranks 2");
        solve("poisson3d:8 --pc ilu0 --ranks 8 --partition auto --clock virtual --rank-bandwidth 5GB/s");
        solve("ptp1:8 --method pl-bicgstab --depth 1");
        solve("--help");
    }

    private static void solve(String words, String... files) {
        int code = Main.launch(Stream.concat(Stream.of(("solve " + words).split(" ")), Stream.of(files))
                .toArray(String[]::new));
        if (code != 0) {
            throw new IllegalStateException("solve " + words + " ended with " + code);
        }
    }
}
