/** How the commands explain themselves: their help, and what they say to a slip. */
@NullMarked
package org.pipekrylov.internal.cli.usage;

import org.jspecify.annotations.NullMarked;
