/** The study of one node: what to measure on a machine, running that in rounds, and the file that keeps the results. */
@NullMarked
package org.pipekrylov.internal.testbed.node;

import org.jspecify.annotations.NullMarked;
