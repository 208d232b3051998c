"""What a researcher would write in place of TaskQuant: isi-8 in float32 NumPy, with no board.

Usage: numpy_baseline.py simulate|decode DESIGN.json FRAMES BLOCK
Prints the seconds that its loop took, and its results.
"""

import json
import sys
import time

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float32]
INPUTS, TAPS = 120, 8


def single(values: npt.ArrayLike) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float32)


class Baseline:
    """Matrices are kept transposed, so that a block of frames multiplies from the left."""

    def __init__(self, path: str) -> None:
        with open(path, encoding="utf-8") as file:
            design = json.load(file)
        training = np.cos(2 * np.pi * np.arange(1, INPUTS + 1) / INPUTS)
        h = np.column_stack([np.concatenate([np.zeros(tap), training[: INPUTS - tap]]) for tap in range(TAPS)])
        cov_s = np.exp(-np.abs(np.subtract.outer(np.arange(TAPS), np.arange(TAPS))))
        estimator = cov_s @ h.T @ np.linalg.inv(h @ cov_s @ h.T + np.eye(INPUTS))
        self.levels: int = design["channels"][0]["levels"]
        self.outputs: int = design["outputs"]
        step: float = design["channels"][0]["dither"]
        self.root, self.h = single(np.linalg.cholesky(cov_s).T), single(h.T)
        # One product gives both the outputs, in steps, and the unquantized estimate.
        self.both = single(np.vstack([np.array(design["a"]) / step, estimator]).T)
        self.b = single(np.array(design["b"]).T * step)
        self.random = np.random.Generator(np.random.SFC64(1))

    def estimate(self, codes: Floats) -> Floats:
        return single((codes - np.float32((self.levels - 1) / 2)) @ self.b)

    def simulate(self, block: int) -> tuple[float, float]:
        s = self.random.standard_normal((block, TAPS), dtype=np.float32) @ self.root
        x = self.random.standard_normal((block, INPUTS), dtype=np.float32)
        x += s @ self.h
        both = x @ self.both
        y = both[:, : self.outputs] + self.random.random((block, self.outputs), dtype=np.float32)
        estimate = self.estimate(np.clip(np.floor(y + np.float32((self.levels - 1) / 2)), 0, self.levels - 1))
        error, added = (s - estimate).ravel(), (both[:, self.outputs :] - estimate).ravel()
        return float(error @ error), float(added @ added)

    def decode(self, numbers: npt.NDArray[np.uint32]) -> Floats:
        """Takes any level count, as TaskQuant does. NumPy vectorises // by a scalar, but not divmod."""
        codes = np.empty((self.outputs, len(numbers)), dtype=np.float32)
        levels = np.uint32(self.levels)
        for row in codes:
            quotient = numbers // levels
            row[:] = numbers - quotient * levels
            numbers = quotient
        return self.estimate(codes.T)


def main(task: str, path: str, frames: int, block: int) -> None:
    baseline, blocks = Baseline(path), frames // block
    numbers = baseline.random.integers(0, 2**32, block, dtype=np.uint32)
    start, totals = time.perf_counter(), np.zeros(2)
    for _ in range(blocks):
        if task == "simulate":
            totals += baseline.simulate(block)
        else:
            baseline.decode(numbers)
    mse, distortion = totals / (blocks * block)
    print(json.dumps({"seconds": time.perf_counter() - start, "mse": mse, "distortion": distortion}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
