/** Knows the paper's matrices and their published figures, and fetches collection matrices into a local cache. */
@NullMarked
package org.pipekrylov.internal.files.download;

import org.jspecify.annotations.NullMarked;
