package org.pipekrylov.internal.solver.workspace;

import org.pipekrylov.extension.Pass;
import org.pipekrylov.internal.solver.kernel.Formula;
import org.pipekrylov.internal.solver.kernel.Loop;
import org.pipekrylov.internal.solver.kernel.VectorSweep;

/** A {@link Formula} on one rank's vectors. */
final class FormulaPass implements Pass {
    private final RankWorkspace space;
    private final Formula formula;
    private final double[] scalars;
    private final BoundLoop[] loops;

    FormulaPass(RankWorkspace space, Declarations declared, Formula formula) {
        this.space = space;
        this.formula = formula;
        this.scalars = new double[formula.scalars().size()];
        this.loops = formula.loops().stream()
                .map(loop -> new BoundLoop(loop, declared))
                .toArray(BoundLoop[]::new);
    }

    @Override
    public void run() {
        expect(0);
        runLoops();
    }

    @Override
    public void run(double a) {
        expect(1);
        scalars[0] = a;
        runLoops();
    }

    @Override
    public void run(double a, double b) {
        expect(2);
        scalars[0] = a;
        scalars[1] = b;
        runLoops();
    }

    @Override
    public void run(double a, double b, double c) {
        expect(3);
        scalars[0] = a;
        scalars[1] = b;
        scalars[2] = c;
        runLoops();
    }

    @Override
    public void run(double a, double b, double c, double d) {
        expect(4);
        scalars[0] = a;
        scalars[1] = b;
        scalars[2] = c;
        scalars[3] = d;
        runLoops();
    }

    @Override
    public void run(double[] given) {
        expect(given.length);
        System.arraycopy(given, 0, scalars, 0, given.length);
        runLoops();
    }

    private void expect(int count) {
        if (count != scalars.length) {
            throw new IllegalArgumentException("the pass that is given " + formula.scalars() + " takes "
                    + scalars.length + " scalars, not " + count);
        }
    }

    private void runLoops() {
        space.checkRunning();
        for (BoundLoop loop : loops) {
            loop.run();
        }
    }

    private final class BoundLoop implements VectorSweep.Kernel {
        private final Loop.Runner runner;
        private final RankVector[] vectors;
        private final NamedReduction[] reductions;
        private final int[] places;
        private final VectorSweep sweep;
        private final int streams;
        private final int flops;

        BoundLoop(Loop loop, Declarations declared) {
            runner = space.runner(loop);
            vectors = loop.vectors().stream().map(declared::vector).toArray(RankVector[]::new);
            reductions = loop.sums().stream().map(declared::reduction).toArray(NamedReduction[]::new);
            places = loop.sums().stream()
                    .mapToInt(name -> declared.reduction(name).placeOf(name))
                    .toArray();
            sweep = space.sweep(this, runner.sums());
            streams = loop.streams();
            flops = loop.flops();
        }

        void run() {
            for (int place = 0; place < vectors.length; place++) {
                runner.bind(place, vectors[place].slot);
            }
            sweep.run(streams, vectors.length, flops);
            for (int sum = 0; sum < places.length; sum++) {
                reductions[sum].localSums[places[sum]] = runner.sums()[sum];
            }
        }

        @Override
        public void run(int from, int to) {
            runner.run(space.arrays(), scalars, from, to);
        }
    }
}
