/** GMRES and its relatives. */
@NullMarked
package org.pipekrylov.internal.method.gmres;

import org.jspecify.annotations.NullMarked;
