/** Messages that are worded for their reader. */
@NullMarked
package org.pipekrylov.internal.text;

import org.jspecify.annotations.NullMarked;
