/** The little that all parts share: messages that are worded for their reader, limits on size, and workers. */
@NullMarked
package org.pipekrylov.internal.common;

import org.jspecify.annotations.NullMarked;
