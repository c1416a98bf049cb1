package org.pipekrylov.internal.files;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.petsc.PetscVectors;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * What one pass over a file gave.
 *
 * @param entries what was asked for
 * @param vectors those that a PETSc file holds beside it, or null for any other format
 */
public record FileContent(Triplets entries, @Nullable PetscVectors vectors) {}
