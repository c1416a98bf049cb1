/**
 * The testbed from Java: describe a machine as a {@link org.pipekrylov.testbed.Testbed}, run solvers on it, and read
 * the times.
 */
@NullMarked
package org.pipekrylov.testbed;

import org.jspecify.annotations.NullMarked;
