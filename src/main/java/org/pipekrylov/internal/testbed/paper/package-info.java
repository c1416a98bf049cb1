/** The paper's experiments, and their reports beside its figures. */
@NullMarked
package org.pipekrylov.internal.testbed.paper;

import org.jspecify.annotations.NullMarked;
