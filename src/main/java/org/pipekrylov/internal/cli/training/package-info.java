/** The run from which the launcher makes its class archive. */
@NullMarked
package org.pipekrylov.internal.cli.training;

import org.jspecify.annotations.NullMarked;
