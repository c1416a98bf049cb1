package org.pipekrylov.internal.solver.partition.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.matrix.SparseMatrix;

class GraphPartitionerTest {
    private static final double BALANCE = 1.05;
    private static final int SIDE = 100;
    private static final SparseMatrix MESH = Shapes.meshes(1, SIDE).shuffled();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 31, 400})
    void balancesAnyNumberOfParts(int parts) {
        Measured measured = new Measured(MESH, parts);
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
        assertThat(measured.load).doesNotContain(0);
    }

    @Test
    void balancesTheWorkThatItIsGiven() {
        Measured measured = new Measured(Shapes.meshes(1, 40).matrix(), 12, row -> row < 200 ? 1L << 40 : 1L << 35);
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
    }

    @Test
    void balancesPartsOfAFewUnequalRows() {
        Measured measured = new Measured(Shapes.meshes(1, 30).matrix(), 150, row -> 20 + row * 7919L % 41);
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
    }

    @Test
    void separatesNeighboursThatEachFillMostOfAPart() {
        Measured measured = new Measured(Shapes.path(1000).matrix(), 16, row -> row < 12 ? 60 : 1);
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 50})
    void givesEachRowItsOwnPartIfThereAreEnough(int rows) {
        for (int parts : new int[] {Math.max(1, rows), rows + 1, 4096}) {
            Measured measured = new Measured(Shapes.path(rows).matrix(), parts);
            assertThat(measured.owner).doesNotHaveDuplicates();
        }
    }

    @Test
    void dividesADiagonalMatrix() {
        assertThat(new Measured(new Shapes(20_000).matrix(), 7).balance()).isLessThanOrEqualTo(BALANCE);
    }

    @Test
    void keepsComponentsWholeIfTheyFit() {
        Measured measured = new Measured(Shapes.meshes(8, 20).shuffled(), 4);
        assertThat(measured.halo()).isZero();
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
    }

    @Test
    void cutsComponentsThatDoNotFit() {
        Measured measured = new Measured(Shapes.meshes(3, 30).shuffled(), 2);
        assertThat(measured.halo()).isBetween(1L, 3L * 30);
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
    }

    @Test
    void leavesTheDenseRowOfAnArrowAlone() {
        Measured measured = new Measured(Shapes.path(20_000).withHubs(1).matrix(), 64);
        assertThat(measured.rows(measured.owner[0])).isOne();
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
        assertThat(measured.load).doesNotContain(0);
    }

    @Test
    void coarsensStarsAndKeepsThemWhole() {
        SparseMatrix stars = new Shapes(20_000).withHubs(8).shuffled();
        assertThat(new Measured(stars, 8).halo()).isZero();

        Pattern pattern = Pattern.of(stars, Workers.CALLER);
        long[] ones = new long[stars.rows()];
        Arrays.fill(ones, 1);
        GraphHierarchy levels = new GraphHierarchy(
                Graph.of(pattern, pattern.transpose(Workers.CALLER), ones, Workers.CALLER),
                100,
                new Random(1),
                Workers.CALLER);
        assertThat(levels.graph().size()).isLessThanOrEqualTo(100);
    }

    /** These are large enough to be clustered, and none is a mesh. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 300})
    void cutsALongPathBesideHubs(int hubs) {
        Shapes path = Shapes.path(50_000);
        Measured measured = new Measured((hubs == 0 ? path : path.withHubs(hubs)).shuffled(), 40);
        assertThat(measured.balance()).isLessThanOrEqualTo(BALANCE);
        assertThat(measured.halo()).isLessThan(hubs == 0 ? 100 : 60_000);
    }

    @Test
    void followsEdgesThatAreStoredOnOneSideOnly() {
        Shapes bidiagonal = new Shapes(1000);
        IntStream.range(1, 1000).forEach(row -> bidiagonal.entry(row, row - 1));
        Measured measured = new Measured(bidiagonal.shuffled(), 4);
        assertThat(measured.halo()).isEqualTo(3);
        assertThat(measured.bandwidth()).isOne();
    }

    @Test
    void takesNoStoredZeroForAnEdge() {
        int size = 40;
        int[] row = IntStream.range(0, size * size).map(entry -> entry / size).toArray();
        int[] column =
                IntStream.range(0, size * size).map(entry -> entry % size).toArray();
        double[] value = new double[row.length];
        Arrays.setAll(value, entry -> row[entry] % 4 == column[entry] % 4 ? 1 : 0);
        assertThat(new Measured(SparseMatrix.fromTriplets(size, size, row, column, value), 4).halo())
                .isZero();
    }

    @Test
    void survivesSmallRandomPatterns() {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            int size = 1 + random.nextInt(60);
            Shapes shape = new Shapes(size);
            for (int entries = random.nextInt(4 * size); entries > 0; entries--) {
                shape.entry(random.nextInt(size), random.nextInt(1 + random.nextInt(size)));
            }
            int parts = 1 + random.nextInt(size + 2);
            Measured measured = new Measured(shape.matrix(), parts, row -> 1);
            assertThat(Arrays.stream(measured.load).max().orElseThrow())
                    .isLessThanOrEqualTo(Math.max((size + parts - 1) / parts, (long) (BALANCE * size / parts)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 16})
    void ordersEachPartWithinANarrowBand(int parts) {
        assertThat(new Measured(MESH, parts).bandwidth()).isLessThan((int) (2.5 * SIDE / Math.sqrt(parts)));
    }

    @Test
    void ordersAPathFromOneEnd() {
        assertThat(new Measured(Shapes.path(500).shuffled(), 1).bandwidth()).isOne();
    }

    @Test
    void givesNeighbouringPartsConsecutiveNumbers() {
        assertThat((double) new Measured(MESH, 64).haloBetweenGroupsOf(16))
                .isLessThan(1.5 * new Measured(MESH, 4).halo());
    }

    @Test
    void repeatsItself() {
        Measured first = new Measured(MESH, 7);
        Measured second = new Measured(MESH, 7);
        assertThat(second.starts).isEqualTo(first.starts);
        assertThat(second.order).isEqualTo(first.order);
    }

    @Test
    void namesWhatItRefuses() {
        SparseMatrix wide = SparseMatrix.fromTriplets(2, 3, new int[0], new int[0], new double[0]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Measured(wide, 2, row -> 1))
                .withMessageContaining("2 x 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Measured(MESH, 0, row -> 1))
                .withMessageContaining("but is 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Measured(MESH, 2, row -> row == 5 ? -1 : 1))
                .withMessageContaining("row 5");
    }
}
