/** The data of each kind of chart. */
@NullMarked
package org.pipekrylov.internal.testbed.report.chart;

import org.jspecify.annotations.NullMarked;
