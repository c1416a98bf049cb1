/** What a rank sees of the others, whatever carries its messages, and the conditions of a run. */
@NullMarked
package org.pipekrylov.internal.fabric;

import org.jspecify.annotations.NullMarked;
