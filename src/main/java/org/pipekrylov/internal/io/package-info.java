/** Parses matrix files into triplets, and writes files whole or not at all. Uses nothing else of the project. */
@NullMarked
package org.pipekrylov.internal.io;

import org.jspecify.annotations.NullMarked;
