/** The little that all parts share: messages that are worded for their reader, and limits on size. */
@NullMarked
package org.pipekrylov.internal.common;

import org.jspecify.annotations.NullMarked;
