/** What a method of your own is written against. Start at {@link org.pipekrylov.extension.KrylovMethod}. */
@NullMarked
package org.pipekrylov.extension;

import org.jspecify.annotations.NullMarked;
