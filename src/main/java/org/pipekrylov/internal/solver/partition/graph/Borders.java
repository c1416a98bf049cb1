package org.pipekrylov.internal.solver.partition.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.common.Workers;

/**
 * The borders between parts, in rounds in which no part has two. A round's borders can be refined side by side, as in
 * KaPPa (Holtgrewe, Sanders and Schulz), since a move across one changes no gain at another.
 */
final class Borders {
    /** A part of a 3D mesh has about 15 neighbours. Where it has many more, its shortest borders are left out. */
    private static final int MOST_ROUNDS = 24;

    /** If the borders that are left out have more than this share of the vertices, too much would stay unrefined. */
    private static final double MOST_LEFT_OUT = 0.05;

    /** The vertices of one part that have a neighbour in another. */
    @SuppressWarnings("ArrayRecordComponent")
    record Border(int part, int other, int[] vertices) {}

    private Borders() {}

    /**
     * {@return the rounds, unless parts have too many neighbours} Each border is seen from the lower of its parts, and
     * the longest come first.
     */
    static Optional<List<List<Border>>> inRounds(Assignment assignment, Workers workers) {
        Pattern members = assignment.members(workers);
        Border[][] ofPart = new Border[assignment.parts()][];
        workers.pieces(ofPart.length, part -> ofPart[part] = of(assignment, members, part));
        List<Border> all = new ArrayList<>();
        for (Border[] borders : ofPart) {
            all.addAll(Arrays.asList(borders));
        }
        all.sort((one, other) -> other.vertices.length - one.vertices.length);
        List<List<Border>> rounds = new ArrayList<>();
        int[] busy = new int[ofPart.length];
        long total = 0;
        long leftOut = 0;
        for (Border border : all) {
            total += border.vertices.length;
            int round = Integer.numberOfTrailingZeros(~(busy[border.part] | busy[border.other]));
            if (round < MOST_ROUNDS) {
                if (round == rounds.size()) {
                    rounds.add(new ArrayList<>());
                }
                rounds.get(round).add(border);
                busy[border.part] |= 1 << round;
                busy[border.other] |= 1 << round;
            } else {
                leftOut += border.vertices.length;
            }
        }
        return leftOut > MOST_LEFT_OUT * total ? Optional.empty() : Optional.of(rounds);
    }

    private static Border[] of(Assignment assignment, Pattern members, int part) {
        Graph graph = assignment.graph;
        IntArrayList[] facing = new IntArrayList[assignment.parts()];
        for (int member = members.start[part]; member < members.start[part + 1]; member++) {
            int vertex = members.column[member];
            for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
                int other = assignment.part[graph.neighbour[edge]];
                if (other > part) {
                    if (facing[other] == null) {
                        facing[other] = new IntArrayList();
                    }
                    if (facing[other].isEmpty() || facing[other].getInt(facing[other].size() - 1) != vertex) {
                        facing[other].addInt(vertex);
                    }
                }
            }
        }
        List<Border> borders = new ArrayList<>();
        for (int other = part + 1; other < facing.length; other++) {
            if (facing[other] != null) {
                borders.add(new Border(part, other, facing[other].toIntArray()));
            }
        }
        return borders.toArray(new Border[0]);
    }
}
