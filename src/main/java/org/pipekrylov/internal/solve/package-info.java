/** The checked solve around a method: its workspace, scaling, stopping, replacement and restarts. */
@NullMarked
package org.pipekrylov.internal.solve;

import org.jspecify.annotations.NullMarked;
