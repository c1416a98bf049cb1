/** Turns measurements into text, JSON, CSV, HTML and trace files. */
@NullMarked
package org.pipekrylov.internal.report;

import org.jspecify.annotations.NullMarked;
