/** Measures one solver on one machine, on either clock. */
@NullMarked
package org.pipekrylov.internal.testbed.measurement;

import org.jspecify.annotations.NullMarked;
