/** The virtual clock, which plays a recorded run on a modelled machine. */
@NullMarked
package org.pipekrylov.internal.fabric.simulation;

import org.jspecify.annotations.NullMarked;
