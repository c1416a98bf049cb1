/** What messages and work cost, and the virtual clock, which plays a recorded run on such a machine. */
@NullMarked
package org.pipekrylov.internal.fabric.model;

import org.jspecify.annotations.NullMarked;
