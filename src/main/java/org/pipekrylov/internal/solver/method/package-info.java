/** The list of methods, and their parameters. The algorithms are in the packages below, one file each. */
@NullMarked
package org.pipekrylov.internal.solver.method;

import org.jspecify.annotations.NullMarked;
