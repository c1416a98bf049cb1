package org.pipekrylov.internal.fabric.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.matrix.Fixtures;

class FutexTableTest {
    /** Starts some groups of ranks, and prints after each whether the table is as it first was, or else its slots. */
    public static void main(String[] arguments) {
        int first = FutexTable.slots();
        StringBuilder seen = new StringBuilder("slots:");
        for (String group : "8,on 300,off 300,on 100,on".split(" ", -1)) {
            SingleProcess.INSTANCE
                    .startRanks(Integer.parseInt(group.substring(0, group.indexOf(','))), 1, 1, group.endsWith("on"))
                    .close();
            seen.append(FutexTable.slots() == first ? " same" : " " + FutexTable.slots());
        }
        System.out.println(seen);
    }

    @Test
    void manyRanksEnlargeItUnlessPinningIsOffAndItNeverShrinks() throws Exception {
        assumeTrue(FutexTable.slots() > 0, "this kernel gives a process no table of its own");
        assumeTrue(Cores.available() <= 4, "with more cores the kernel enlarges the table by itself");
        ProcessBuilder jvm = Fixtures.java(
                "@bin/jvm.options",
                "-Xmx256m",
                "-XX:ActiveProcessorCount=1",
                getClass().getName());
        assertThat(Fixtures.output(jvm.redirectErrorStream(true).start(), 0)).contains("slots: same same 1024 1024");
    }
}
