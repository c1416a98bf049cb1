package org.pipekrylov;

import java.util.Random;
import org.pipekrylov.matrix.SparseMatrix;

/** Systems with several fields, or with rows that have nothing on the diagonal. */
public final class Saddles {
    private Saddles() {}

    /**
     * {@return Darcy's flow on a square of cells, with the fluxes first and then the pressures} There are 2 side (side
     * + 1) fluxes, whose rows have a resistance of about this size on the diagonal.
     */
    public static SparseMatrix darcy(int side, double resistance) {
        int fluxes = 2 * side * (side + 1);
        Random random = new Random(1);
        Meshes mesh = new Meshes();
        for (int flux = 0; flux < fluxes; flux++) {
            mesh.add(flux, flux, resistance * random.nextDouble(1, 10));
            int line = flux / 2 / (side + 1);
            int face = flux / 2 % (side + 1);
            for (int cell = Math.max(0, face - 1); cell <= Math.min(side - 1, face); cell++) {
                int pressure = fluxes + (flux % 2 == 0 ? line * side + cell : cell * side + line);
                mesh.add(flux, pressure, cell == face ? 1 : -1);
                mesh.add(pressure, flux, cell == face ? 1 : -1);
            }
        }
        return mesh.matrix(fluxes + side * side);
    }

    /** {@return a matrix in which some pairs of neighbouring unknowns are tied by a penalty} */
    public static SparseMatrix tied(SparseMatrix a, int pairs, double penalty) {
        Meshes mesh = new Meshes();
        mesh.add(a, 0);
        for (int pair = 0; pair < pairs; pair++) {
            int row = (int) ((pair + 0.5) * a.rows() / pairs);
            mesh.edge(row, row + 1, penalty);
        }
        return mesh.matrix(a.rows());
    }
}
