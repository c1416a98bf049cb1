/** The Harwell-Boeing and Rutherford-Boeing formats, and the Fortran formats within them. */
@NullMarked
package org.pipekrylov.internal.files.boeing;

import org.jspecify.annotations.NullMarked;
