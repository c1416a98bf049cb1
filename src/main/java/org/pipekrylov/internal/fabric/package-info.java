/** The ranks and what joins them: threads, links, the butterfly, halos, the network model and the clocks. */
@NullMarked
package org.pipekrylov.internal.fabric;

import org.jspecify.annotations.NullMarked;
