/** What is run and measured: one solve, sweeps, scaling, the paper's tables and the cost model. */
@NullMarked
package org.pipekrylov.internal.experiment;

import org.jspecify.annotations.NullMarked;
