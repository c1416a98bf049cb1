/** Measures a machine, on threads or over MPI, and keeps the result in a file for the virtual clock. */
@NullMarked
package org.pipekrylov.internal.testbed.calibration;

import org.jspecify.annotations.NullMarked;
