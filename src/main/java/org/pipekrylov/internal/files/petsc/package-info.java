/** PETSc's binary files of matrices and vectors, as MatView and VecView write them. */
@NullMarked
package org.pipekrylov.internal.files.petsc;

import org.jspecify.annotations.NullMarked;
