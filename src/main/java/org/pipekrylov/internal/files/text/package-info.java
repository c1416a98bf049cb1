/** What all readers share: scanning text, and collecting the entries found in it. */
@NullMarked
package org.pipekrylov.internal.files.text;

import org.jspecify.annotations.NullMarked;
