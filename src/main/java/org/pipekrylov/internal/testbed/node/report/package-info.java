/** What a saved study of a node shows, and what changed between two. */
@NullMarked
package org.pipekrylov.internal.testbed.node.report;

import org.jspecify.annotations.NullMarked;
