package org.pipekrylov;

import org.pipekrylov.internal.fabric.mpi.MpiWorld;

/**
 * This process's place in an MPI job, for a program that {@code mpirun} starts. Each process hands in its own rows and
 * gets its own part of the solution.
 *
 * <pre>{@code
 * try (Mpi mpi = Mpi.start(); Solver solver = Solver.builder(mpi, ownRows(mpi.rank(), mpi.size())).prepare()) {
 *     double[] ownX = solver.solve(ownB).solution();
 * }
 * }</pre>
 *
 * <p>All processes must prepare, update and solve in the same order, with the same settings, or all are refused. What
 * one of them cannot prepare, or is given wrongly, is thrown on all. A process's solvers take turns.
 */
public final class Mpi implements AutoCloseable {
    final MpiWorld world;

    private Mpi(MpiWorld world) {
        this.world = world;
    }

    /**
     * Loads the Open MPI or MPICH that belongs to the {@code mpirun} in use, and starts it unless other code has.
     * That code must have asked for {@code MPI_THREAD_SERIALIZED} or more. Only {@code MPI_COMM_WORLD} is used.
     *
     * @return the job, which the caller must close
     * @throws IllegalStateException if there is no such library, MPI reports an error, the JVM lacks an option, or this
     *     was called before
     */
    public static Mpi start() {
        return new Mpi(MpiWorld.join());
    }

    /** {@return this process's number, from 0} */
    public int rank() {
        return world.id();
    }

    /** {@return the number of processes} */
    public int size() {
        return world.size();
    }

    /** Waits for all processes, and ends MPI if {@link #start} started it. Closing twice does nothing. */
    @Override
    public void close() {
        world.solverLock().run("close on MPI", world::close);
    }
}
