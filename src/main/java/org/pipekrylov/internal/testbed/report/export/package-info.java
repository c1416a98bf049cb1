/** Writes a report as JSON, CSV, an HTML page, a trace or a histogram log. */
@NullMarked
package org.pipekrylov.internal.testbed.report.export;

import org.jspecify.annotations.NullMarked;
