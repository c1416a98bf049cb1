/** The transport within one JVM: a thread for each rank, ring buffers, the butterfly and injected delays. */
@NullMarked
package org.pipekrylov.internal.fabric.ring;

import org.jspecify.annotations.NullMarked;
