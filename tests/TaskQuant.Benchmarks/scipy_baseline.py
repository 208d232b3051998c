"""What a researcher would write in place of `taskquant design`, and the files that both are timed on.

Usage: scipy_baseline.py make-model FILE.npz INPUTS TARGETS | make-table FILE ROWS COLUMNS
       scipy_baseline.py design FILE.npz BITS | fit FILE.csv TARGETS
`design` and `fit` print the MMSE.
"""

import json
import sys

import numpy as np


def make_model(path: str, inputs: int, targets: int) -> None:
    random = np.random.default_rng(1)
    noise = 0.5 ** np.abs(np.subtract.outer(np.arange(inputs), np.arange(inputs)))
    np.savez(path, h=random.standard_normal((inputs, targets)) / np.sqrt(targets), covS=np.eye(targets), covNoise=noise)


def make_table(path: str, rows: int, columns: int) -> None:
    random = np.random.default_rng(1)
    table = random.standard_normal((rows, 4)) @ random.standard_normal((4, columns))
    table += random.standard_normal((rows, columns))
    np.savetxt(path, table, fmt="%.6f", delimiter=",", header=",".join(f"c{i + 1}" for i in range(columns)), comments="")


def design(path: str, bits: int) -> float:
    """Theorem 1 with an output for each target and a loading of 3. It leaves the outputs' variances unequal."""
    from scipy import linalg  # type: ignore[import]

    model = np.load(path)
    h, cov_s = model["h"], model["covS"]
    cross = h @ cov_s
    cov_x = cross @ h.T + model["covNoise"]
    estimator = linalg.cho_solve(linalg.cho_factor(cov_x), cross).T
    variances, vectors = linalg.eigh(estimator @ cross)
    a = (vectors / variances**0.25).T @ estimator
    outputs = a @ cov_x @ a.T
    step = 6 * np.sqrt(np.mean(np.diag(outputs))) / 2 ** (bits / len(a))
    linalg.solve(outputs + step**2 / 6 * np.eye(len(a)), a @ cross, assume_a="pos")
    return float(np.trace(cov_s) - variances.sum())


def fit(path: str, targets: int) -> float:
    import pandas  # type: ignore[import]

    table = pandas.read_csv(path).to_numpy()
    table = table[: 3 * len(table) // 4]
    table = table - table.mean(axis=0)
    residuals = np.linalg.lstsq(table[:, :-targets], table[:, -targets:], rcond=None)[1]
    return float(residuals.sum() / len(table))


if __name__ == "__main__":
    command, file, *numbers = sys.argv[1:]
    sizes = [int(number) for number in numbers]
    if command.startswith("make"):
        (make_model if command == "make-model" else make_table)(file, sizes[0], sizes[1])
    else:
        print(json.dumps({"mmse": (design if command == "design" else fit)(file, sizes[0])}))
