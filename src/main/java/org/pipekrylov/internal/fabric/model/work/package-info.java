/** How fast a modelled rank works: the rates of a core, and those of the caches and memories behind it. */
@NullMarked
package org.pipekrylov.internal.fabric.model.work;

import org.jspecify.annotations.NullMarked;
