package org.pipekrylov.internal.solver.spmv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;

class TrueResidualTest {
    /** The first of three ranks' rows. */
    private record Block(InputMatrix rows, VectorLayout layout, RowFormat[] formats) {
        static Block of(SparseMatrix a) {
            InputMatrix rows = InputMatrix.whole(a).block(a, 0, Partition.even(a.rows(), 3), 0);
            VectorLayout layout = new VectorLayout(rows.rows(), rows.halo().ghostCount());
            FormatSelector selector = new FormatSelector(rows, layout, Kernels.SCALAR);
            return new Block(
                    rows,
                    layout,
                    Stream.of(selector.interior(), selector.boundary())
                            .flatMap(Arrays::stream)
                            .toArray(RowFormat[]::new));
        }

        TrueResidual residual(RowFormat... some) {
            return new TrueResidual(rows, layout, some);
        }
    }

    static Stream<Arguments> formats() {
        return Stream.of(
                Arguments.of(Named.of("grid", Generators.convdiff3d(11)), DiagonalSlices.class),
                Arguments.of(Named.of("solid", Generators.elasticity3d(12, 4, 4)), BlockRows.class),
                Arguments.of(Named.of("mesh", Meshes.triangles(19)), SlicedEllpackProduct.class),
                Arguments.of(
                        Named.of("dense row", HardCases.withWell(Generators.convdiff3d(7), 0.1, true)),
                        SlicedEllpackProduct.class));
    }

    /** With b = A x in working precision, a residual in that precision would have no digit right. */
    @ParameterizedTest
    @MethodSource("formats")
    void itIsNearlyExactInEveryFormat(SparseMatrix a, Class<?> format) {
        Block block = Block.of(a);
        assertThat(block.formats).hasAtLeastOneElementOfType(format);
        double[] whole = Systems.vector(3, a.rows());
        double[] products = a.multiply(whole);
        double[] x = new double[block.layout.length()];
        // Gaps and padding must not count.
        Arrays.fill(x, Double.NaN);
        for (int entry = 0; entry < block.rows.entries(); entry++) {
            if (a.value(entry) != 0) {
                x[block.layout.position(block.rows, entry)] = whole[a.column(entry)];
            }
        }
        double[] b = new double[x.length];
        System.arraycopy(products, 0, b, FIRST, block.rows.rows());
        double[] r = new double[x.length];
        double[] terms = new double[x.length];
        block.residual(block.formats).compute(b, x, r);
        block.residual(block.formats).sumTerms(x, terms);
        for (int row = 0; row < block.rows.rows(); row++) {
            BigDecimal exact = new BigDecimal(products[row]);
            double sizes = 0;
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                exact = exact.subtract(new BigDecimal(a.value(entry)).multiply(new BigDecimal(whole[a.column(entry)])));
                sizes += Math.abs(a.value(entry) * whole[a.column(entry)]);
            }
            assertThat(Math.abs(r[FIRST + row] - exact.doubleValue())).isLessThan(1e-28 * sizes);
            assertThat(Math.abs(terms[FIRST + row] - sizes)).isLessThan(1e-13 * sizes);
        }
        assertThat(Arrays.copyOfRange(r, block.layout.end(), r.length)).containsOnly(0);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void aFormatThatDiffersFromTheUsersRowsIsRefused(SparseMatrix a) {
        List<Consumer<RowFormat.Row>> faults =
                List.of(row -> row.values[row.firstValue] = Math.nextUp(row.values[row.firstValue]), row -> row.columns[
                        row.firstColumn]++);
        for (Consumer<RowFormat.Row> fault : faults) {
            Block block = Block.of(a);
            List<Integer> damaged = new ArrayList<>();
            block.formats[0].readRows(row -> {
                if (damaged.isEmpty() && row.value(0, 0) != 0) {
                    fault.accept(row);
                    damaged.add(row.position);
                }
            });
            assertThatIllegalStateException()
                    .isThrownBy(() -> block.residual(block.formats))
                    .withMessageContaining("is not stored as it was given");
        }
        Block block = Block.of(a);
        assertThatIllegalStateException()
                .isThrownBy(() -> block.residual(Arrays.copyOfRange(block.formats, 1, block.formats.length)))
                .withMessageContaining("rows are not stored");
        assertThatIllegalStateException().isThrownBy(() -> block.residual(block.formats[0], block.formats[0]));
    }
}
