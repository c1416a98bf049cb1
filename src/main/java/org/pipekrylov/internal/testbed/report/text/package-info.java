/** The words, numbers and tables that reports are made of. */
@NullMarked
package org.pipekrylov.internal.testbed.report.text;

import org.jspecify.annotations.NullMarked;
