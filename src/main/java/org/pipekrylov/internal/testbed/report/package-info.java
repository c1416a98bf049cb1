/** What each command reports. The folders below word it, draw it and write it to files. */
@NullMarked
package org.pipekrylov.internal.testbed.report;

import org.jspecify.annotations.NullMarked;
