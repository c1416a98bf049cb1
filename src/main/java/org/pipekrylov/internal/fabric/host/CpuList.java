package org.pipekrylov.internal.fabric.host;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Linux's notation for a set of CPUs, such as {@code 0-3,8}. */
public final class CpuList {
    private CpuList() {}

    static List<Integer> parse(String text) {
        List<Integer> cpus = new ArrayList<>();
        for (String range : text.strip().split(",", -1)) {
            if (!range.isEmpty()) {
                String[] ends = range.split("-", -1);
                IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                        .forEach(cpus::add);
            }
        }
        return cpus;
    }

    public static String format(List<Integer> cpus) {
        BitSet set = new BitSet();
        cpus.forEach(set::set);
        StringBuilder text = new StringBuilder();
        for (int first = set.nextSetBit(0); first >= 0; first = set.nextSetBit(set.nextClearBit(first))) {
            int last = set.nextClearBit(first) - 1;
            text.append(text.length() == 0 ? "" : ",").append(first);
            if (last > first) {
                text.append('-').append(last);
            }
        }
        return text.toString();
    }
}
