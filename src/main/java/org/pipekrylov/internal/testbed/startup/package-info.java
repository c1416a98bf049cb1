/** Makes a new JVM ready for its first solve sooner. */
@NullMarked
package org.pipekrylov.internal.testbed.startup;

import org.jspecify.annotations.NullMarked;
