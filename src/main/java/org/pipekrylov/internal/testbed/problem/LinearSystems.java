package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.petsc.PetscVectors;
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.InputFile;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Triplets;
import org.pipekrylov.internal.solver.matrix.InputMatrix;

/**
 * The systems that a command is to solve: one matrix, with each of its right-hand sides.
 *
 * @param origin where those came from
 */
public record LinearSystems(List<Problem> problems, Origin origin) {
    private static final String ONE_PIPE = "only one input can come from standard input; name a file for the others";
    private static final String RIGHT_SIDE = "the right-hand side";
    private static final String GUESS = "the first guess";

    /** Where the right-hand sides came from. */
    public enum Origin {
        GIVEN,
        /** Made up from a known solution, for a generator. */
        GENERATED,
        /** Likewise, but for a matrix from a file, whose user may have meant another. */
        MADE_UP
    }

    /**
     * Without a file of right-hand sides, they are those that follow a PETSc matrix, or else there is one that has a
     * known solution. All processes call it together.
     */
    public static LinearSystems load(
            String name,
            DiscretisationFiles unknowns,
            @Nullable Path rightHandSide,
            @Nullable Path firstGuess,
            ReadOptions options,
            Processes processes)
            throws IOException {
        Optional<Path> named = InputFile.pathOf(name);
        // A PETSc matrix may bring its first guess along.
        Stream<Path> guessFile = Stream.ofNullable(firstGuess).filter(file -> !named.equals(Optional.of(file)));
        if (Stream.of(named.stream(), Stream.ofNullable(rightHandSide), guessFile, unknowns.files())
                        .flatMap(files -> files)
                        .filter(InputFile::isStandardInput)
                        .count()
                > 1) {
            throw new IllegalArgumentException(ONE_PIPE);
        }
        MatrixSource.Loaded source = MatrixSource.loadSquare(name, options, processes);
        InputMatrix matrix = unknowns.describe(source.matrix(), options);
        Vectors vectors = new Vectors(name, source, matrix, options);
        boolean ownGuess = vectors.isOwn(firstGuess);
        double[][] given = vectors.rightHandSides(rightHandSide, ownGuess);
        double[][] b = given != null
                ? given
                : new double[][] {Problem.withKnownSolution(name, matrix).b()};
        double[][] guesses = firstGuess == null
                ? null
                : ownGuess
                        ? vectors.own(GUESS, PetscVectors::firstGuess)
                        : vectors.read(GUESS, firstGuess, ReadTarget.GUESSES);
        if (guesses != null && guesses.length != 1 && guesses.length != b.length) {
            throw new IllegalArgumentException(firstGuess + " holds " + guesses.length + " first guesses, for "
                    + b.length + (b.length == 1 ? " right-hand side" : " right-hand sides"));
        }
        String shown = named.map(InputFile::name).orElse(name);
        return new LinearSystems(
                IntStream.range(0, b.length)
                        .mapToObj(column -> new Problem(
                                shown, matrix, b[column], guesses == null ? null : guesses[column % guesses.length]))
                        .toList(),
                given != null ? Origin.GIVEN : source.file() == null ? Origin.GENERATED : Origin.MADE_UP);
    }

    /** Some of the vectors of a PETSc file. */
    private interface Choice {
        Triplets of(PetscVectors vectors, @Nullable EntrySink sink) throws IOException;
    }

    /** Reads vectors for a matrix. Those of its own PETSc file are at hand, so that is not read again. */
    private record Vectors(String name, MatrixSource.Loaded source, InputMatrix matrix, ReadOptions options) {
        double @Nullable [][] rightHandSides(@Nullable Path file, boolean ownGuess) throws IOException {
            if (file != null && !isOwn(file)) {
                return read(RIGHT_SIDE, file, ReadTarget.VECTORS);
            } else if (file != null && !ownGuess) {
                return own(RIGHT_SIDE, PetscVectors::all);
            } else if (!matrix.processes().any(ownBlocks() > 0)) {
                return null;
            }
            double[][] first = own(RIGHT_SIDE, PetscVectors::rightHandSide);
            if (ownBlocks() > (ownGuess ? 2 : 1)) {
                options.notices()
                        .accept("More vectors follow b in the matrix's file. Name the file in --rhs to solve for each,"
                                + " or in --x0 if the second is a first guess.");
            }
            return first;
        }

        /** {@return whether a file is that of the matrix, and has brought vectors along} */
        boolean isOwn(@Nullable Path file) throws IOException {
            Path own = source.file();
            return file != null
                    && own != null
                    && matrix.processes()
                            .any(ownBlocks() > 0
                                    && (file.equals(own)
                                            || (Files.exists(file)
                                                    && Files.exists(own)
                                                    && Files.isSameFile(file, own))));
        }

        double[][] own(String role, Choice choice) throws IOException {
            return DistributedFiles.readVectors(
                    matrix,
                    role,
                    Objects.requireNonNull(source.file()),
                    sink -> choice.of(Objects.requireNonNull(source.vectors()), sink));
        }

        /** The name of a download stands for its archive here too. */
        double[][] read(String role, Path given, ReadTarget target) throws IOException {
            Path file =
                    source.file() != null && InputFile.pathOf(name).equals(Optional.of(given)) ? source.file() : given;
            if (InputFile.isStandardInput(file) && file.equals(source.file())) {
                throw new IllegalArgumentException(ONE_PIPE);
            }
            ReadRequest request = new ReadRequest(target, options, length -> length == matrix.size(), null);
            return DistributedFiles.readVectors(matrix, role, file, DistributedFiles.reading(file, request));
        }

        private int ownBlocks() {
            return source.vectors() == null ? 0 : source.vectors().blockCount();
        }
    }
}
