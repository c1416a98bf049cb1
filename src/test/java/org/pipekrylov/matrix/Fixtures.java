package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Small files, archives and child processes for the tests of files and downloads. */
public final class Fixtures {
    private Fixtures() {}

    /** The folder of collection matrices. Skips the test without it. */
    public static Path collection() {
        String folder = System.getenv("PIPEKRYLOV_MATRICES");
        assumeTrue(folder != null && !folder.isEmpty(), "PIPEKRYLOV_MATRICES does not name the collection matrices");
        return Path.of(folder);
    }

    /** A Matrix Market file, from the rest of its banner and its lines, with " / " between them. */
    public static String market(String lines) {
        return "%%MatrixMarket matrix " + lines.replace(" / ", "\n") + "\n";
    }

    public static byte[] gzip(byte[] data) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(data);
        }
        return bytes.toByteArray();
    }

    /** A .tar.gz of names and contents in turn, each a text or bytes. */
    public static byte[] archive(Object... members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            for (int k = 0; k < members.length; k += 2) {
                byte[] content = members[k + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) members[k + 1];
                TarArchiveEntry entry = new TarArchiveEntry((String) members[k]);
                entry.setSize(content.length);
                tar.putArchiveEntry(entry);
                tar.write(content);
                tar.closeArchiveEntry();
            }
        }
        return gzip(bytes.toByteArray());
    }

    /** Everything below a folder that is not itself a folder. */
    public static List<Path> filesIn(Path folder) throws IOException {
        try (var all = Files.walk(folder)) {
            return all.filter(path -> !Files.isDirectory(path)).toList();
        }
    }

    /** A JVM on the tests' class path. */
    public static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(machineOptions());
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    /** The options that tell the tests to see other vectors or fewer CPUs, for a JVM that they start. */
    public static List<String> machineOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.matches("-XX:(UseAVX|UseSVE|MaxVectorSize|ActiveProcessorCount)=.*"))
                .toList();
    }

    /** All that a process prints, once it has ended with the given exit code. */
    public static String output(Process process, int exit) throws Exception {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(exit);
        return output;
    }

    static double[][] dense(SparseMatrix matrix) {
        double[][] table = new double[matrix.rows()][matrix.columns()];
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j = 0; j < matrix.columns(); j++) {
                table[i][j] = matrix.get(i, j);
            }
        }
        return table;
    }

    /** The size and every stored entry, exactly. */
    static List<String> listing(SparseMatrix matrix) {
        List<String> lines = new ArrayList<>(List.of(matrix.toString()));
        for (int i = 0; i < matrix.rows(); i++) {
            for (int k = matrix.rowStart(i); k < matrix.rowStart(i + 1); k++) {
                lines.add(i + " " + matrix.column(k) + " " + Double.toHexString(matrix.value(k)));
            }
        }
        return lines;
    }
}
