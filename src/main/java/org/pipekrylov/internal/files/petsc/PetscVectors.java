package org.pipekrylov.internal.files.petsc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * The first run of vectors in a PETSc file. They come in blocks of one shape, each a vector or a dense matrix. After a
 * matrix, the first block is its right-hand side and the second its first guess.
 */
public final class PetscVectors {
    private final String name;
    private final List<PetscMatrix> blocks;
    private final boolean paired;

    /** They are paired unless the file leaves open which matrix they go with. */
    PetscVectors(String name, List<PetscMatrix> blocks, boolean paired) {
        this.name = name;
        this.blocks = blocks;
        this.paired = paired;
    }

    public int blockCount() {
        return blocks.size();
    }

    public Triplets rightHandSide(@Nullable EntrySink sink) throws BadContentException {
        return sideBySide(blocks.subList(0, 1), sink);
    }

    public Triplets firstGuess(@Nullable EntrySink sink) throws BadContentException {
        if (blocks.size() < 2) {
            throw new BadContentException(
                    name, "this PETSc file holds a matrix and its right-hand side, but no first guess");
        }
        return sideBySide(blocks.subList(1, 2), sink);
    }

    public Triplets all(@Nullable EntrySink sink) throws BadContentException {
        return sideBySide(blocks, sink);
    }

    private Triplets sideBySide(List<PetscMatrix> chosen, @Nullable EntrySink sink) throws BadContentException {
        if (!paired) {
            throw new BadContentException(
                    name,
                    "this PETSc file does not show which matrix and which vector belong together; save each matrix"
                            + " with its right-hand side after it, as PETSc does with"
                            + " '-ksp_view_mat binary -ksp_view_rhs binary -viewer_binary_filename FILE'");
        }
        PetscMatrix first = chosen.get(0);
        long entries = (long) first.entries() * chosen.size();
        SizeLimits.require("the vectors of " + name, first.rows(), entries);
        Triplets triplets =
                new Triplets(first.rows(), first.columns() * chosen.size(), (int) entries, (int) entries, sink);
        for (int block = 0; block < chosen.size(); block++) {
            chosen.get(block).addTo(triplets, block * first.columns(), name);
        }
        return triplets;
    }
}
