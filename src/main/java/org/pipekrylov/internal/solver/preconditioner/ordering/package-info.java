/** What comes before an elimination: large entries for pivots, and an order that makes little fill. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.ordering;

import org.jspecify.annotations.NullMarked;
