/** The systems that experiments run on: generated, or read from files and shared out among processes. */
@NullMarked
package org.pipekrylov.internal.testbed.problem;

import org.jspecify.annotations.NullMarked;
