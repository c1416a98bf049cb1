/** The paper's experiments, and their reports beside its figures. */
@NullMarked
package org.pipekrylov.internal.paper;

import org.jspecify.annotations.NullMarked;
