/** The command line: options in, exit code out. */
@NullMarked
package org.pipekrylov.internal.cli;

import org.jspecify.annotations.NullMarked;
