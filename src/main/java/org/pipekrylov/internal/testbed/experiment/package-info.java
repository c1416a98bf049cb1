/** Compares several solvers, over latencies and rank counts. */
@NullMarked
package org.pipekrylov.internal.testbed.experiment;

import org.jspecify.annotations.NullMarked;
