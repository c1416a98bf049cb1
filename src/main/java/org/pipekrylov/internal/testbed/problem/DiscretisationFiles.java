package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.partition.RowMigration;

/** What a command is told of a matrix's unknowns. Each is null unless it is given. */
public record DiscretisationFiles(
        @Nullable Integer blockSize, @Nullable Path coordinates, @Nullable Path nearNullSpace) {
    public static final DiscretisationFiles NONE = new DiscretisationFiles(null, null, null);

    public DiscretisationFiles {
        if (blockSize != null) {
            Discretisation.UNKNOWN.withBlockSize(blockSize);
        }
    }

    /** {@return the files that are read} */
    public Stream<Path> files() {
        return Stream.concat(Stream.ofNullable(coordinates), Stream.ofNullable(nearNullSpace));
    }

    /** {@return a matrix with all this, in the place of what a generator has said} All processes call it together. */
    public InputMatrix describe(InputMatrix given, ReadOptions options) throws IOException {
        int before = given.discretisation().blockSize();
        int size = blockSize == null ? before : blockSize;
        if (size == before && files().findAny().isEmpty()) {
            return given;
        }
        Discretisation told = size == 0 ? Discretisation.UNKNOWN : Discretisation.UNKNOWN.withBlockSize(size);
        InputMatrix matrix = size == before || given.isWhole() ? given : RowMigration.balanced(given.described(told));
        if (coordinates != null) {
            IntPredicate nodeCounts = count -> count > 0
                    && matrix.size() % count == 0
                    && (size == 0 ? matrix.size() / count <= Nodes.LARGEST_IMPLIED : matrix.size() / count == size);
            told = told.withCoordinates(DistributedFiles.readVectors(
                    matrix.processes(),
                    coordinates,
                    DistributedFiles.reading(
                            coordinates, new ReadRequest(ReadTarget.COORDINATES, options, nodeCounts, null)),
                    length -> Nodes.counting(matrix, size, length, "the coordinates in " + coordinates)
                            .shares()));
        }
        if (nearNullSpace != null) {
            ReadRequest request = new ReadRequest(ReadTarget.VECTORS, options, length -> length == matrix.size(), null);
            told = told.withNearNullSpace(DistributedFiles.readVectors(
                    matrix, "the near-null space", nearNullSpace, DistributedFiles.reading(nearNullSpace, request)));
        }
        return matrix.described(told);
    }
}
