/** Makes compressed rows from entries in any order, on all cores and with the same bits on any number of them. */
@NullMarked
package org.pipekrylov.internal.common.assembly;

import org.jspecify.annotations.NullMarked;
