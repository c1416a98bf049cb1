/** What a method computes with on one rank: its vectors, passes and reductions, held to the rules. */
@NullMarked
package org.pipekrylov.internal.solver.workspace;

import org.jspecify.annotations.NullMarked;
