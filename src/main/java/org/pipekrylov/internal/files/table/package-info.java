/** Tables of numbers with no banner, as spreadsheets, NumPy, pandas and MATLAB save them. */
@NullMarked
package org.pipekrylov.internal.files.table;

import org.jspecify.annotations.NullMarked;
