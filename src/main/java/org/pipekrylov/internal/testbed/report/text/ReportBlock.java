package org.pipekrylov.internal.testbed.report.text;

/** A paragraph or a table of a report. */
public interface ReportBlock {
    String text();

    Fields fields();
}
