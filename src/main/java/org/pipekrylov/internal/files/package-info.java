/** Opens a matrix file, unpacks it and tells its format. Each format has a folder below. */
@NullMarked
package org.pipekrylov.internal.files;

import org.jspecify.annotations.NullMarked;
