/** What a rank sees of the others, whatever carries its messages, and how a run is instrumented. */
@NullMarked
package org.pipekrylov.internal.fabric;

import org.jspecify.annotations.NullMarked;
