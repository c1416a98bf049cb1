"""Solves a SciPy system with the command line. It needs NumPy and SciPy. From the project's folder:

    python3 examples/from_python.py
"""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

PIPEKRYLOV = Path(__file__).resolve().parents[1] / "bin" / "pipekrylov"


def solve(a: scipy.sparse.spmatrix, b: np.ndarray, *options: str) -> tuple[np.ndarray, dict]:
    """Returns x and the report. Check the report's status: a solve that fails gives its best iterate."""
    with tempfile.TemporaryDirectory() as folder:
        a_file, b_file, x_file = (str(Path(folder, name)) for name in ("a.mtx", "b.mtx", "x.mtx"))
        # With 17 digits, every double reads back exactly.
        scipy.io.mmwrite(a_file, a, precision=17)
        scipy.io.mmwrite(b_file, b.reshape(-1, 1), precision=17)
        command = [PIPEKRYLOV, "solve", a_file, "--rhs", b_file, "--out", x_file, "--json", *options]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode not in (0, 1):  # 1 means "not converged", and still has a report
            raise RuntimeError(done.stderr.strip())
        return scipy.io.mmread(x_file).ravel(), json.loads(done.stdout)


if __name__ == "__main__":
    line = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(100, 100))
    laplacian = scipy.sparse.kronsum(line, line)
    ones = np.ones(laplacian.shape[0])
    x, report = solve(laplacian, ones, "--method", "cg", "--pc", "auto", "--rtol", "1e-10")
    residual = np.linalg.norm(ones - laplacian @ x) / np.linalg.norm(ones)
    print(f"{report['status']} in {report['iterations']} iterations; SciPy finds a residual of {residual:.1e}")
