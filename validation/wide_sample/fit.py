"""Fits the shipped model again from drafts.csv and twins.csv. It never reads held-out.csv."""

import warnings
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np
from scipy.linalg.lapack import dpotri
from scipy.optimize import minimize
from sklearn.exceptions import ConvergenceWarning
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Kernel, Matern, WhiteKernel
from sklearn.linear_model import QuantileRegressor

from fescf.arrays import Floats
from fescf.fitted.estimates import targets
from fescf.fitted.features import fillet_features
from fescf.fitted.model import MODEL_FILE, TARGETS, GaussianProcess
from fescf.system.writing import staged
from fescf.throw.sides import sides
from validation.tables import record
from validation.wide_sample.tables import DRAFTS, TWINS, Line, fe_factors, key_of, throw_of

COVERAGE = 0.95  # the share of throws whose FE value should lie in the interval
TUNED_ON, TUNING_STEPS = 1500, 40  # scikit-learn's gradient needs n² numbers for each feature
SPREAD_NOISE = 0.01  # of the kernel's variance; chosen by the intervals' score on drafts left out


@dataclass(frozen=True)
class Regression:
    weights: Floats  # on the kernel without its variance
    mean: float
    errors: Floats  # the leave-one-out error at each point
    expected: Floats  # the standard deviation that the process predicts for that error


def main() -> None:
    drafts, arrays, findings = DRAFTS.solved_lines(), {}, []
    for target in TARGETS:
        process, errors = fitted(*samples(drafts, target), mesh_steps(drafts, target))
        arrays |= {f"{target}_{name}": array for name, array in asdict(process).items()}
        median, high = np.percentile(abs(errors), [50, 90]).round(4)
        findings.append({"target": target, "fillets": len(errors), "median": median, "p90": high})
    with staged(MODEL_FILE.parent) as scratch:
        np.savez_compressed(scratch / MODEL_FILE.name, **arrays)
    record("fit-left-out", findings)


def samples(lines: Sequence[Line], target: str) -> tuple[Floats, Floats]:
    pairs = []
    for line in lines:
        side = sides(throw_of(line))[0]
        values = targets(side, fe_factors(line))[target]
        pairs += zip(fillet_features(side)[::-1], values, strict=False)
    points, values = zip(*pairs, strict=True)
    return np.array(points, dtype=np.float32), np.array(values)  # as they are stored


def mesh_steps(drafts: Sequence[Line], target: str) -> Floats:
    """The change of the target from each draft to the same throw on the rule's mesh."""
    by_key = {key_of(line): line for line in drafts}
    twins = [line for line in TWINS.solved_lines() if key_of(line) in by_key]
    return samples(twins, target)[1] - samples([by_key[key_of(t)] for t in twins], target)[1]


def fitted(points: Floats, values: Floats, steps: Floats) -> tuple[GaussianProcess, Floats]:
    """The Gaussian process, and its leave-one-out errors."""
    exact = points.astype(float)
    scales = np.maximum(exact.std(axis=0), 0.01)
    kernel = _tuned(exact / scales, values)
    lengths, noise = scales * kernel.k1.k2.length_scale, kernel.k2.noise_level
    value = _regression(exact / lengths, values, noise / kernel.k1.k1.constant_value)
    spread = _half_width_model(exact / lengths, value, np.sqrt(kernel.k1.k1.constant_value))
    shift = np.median(steps)
    return GaussianProcess(
        points=points,
        lengths=lengths,
        weights=np.column_stack([value.weights, spread[0]]),
        means=np.array([value.mean + shift, spread[1]]),
        floor=np.quantile(abs(steps - shift), 0.9),
    ), value.errors


def _tuned(points: Floats, values: Floats) -> Kernel:
    def optimiser(cost, start, bounds):
        options = {"maxiter": TUNING_STEPS}
        optimum = minimize(cost, start, jac=True, bounds=bounds, method="L-BFGS-B", options=options)
        return optimum.x, optimum.fun

    smooth = Matern(np.full(points.shape[1], 25.0), (1, 1000), nu=2.5)
    kernel = ConstantKernel(4 * values.var(), (1e-4, 25)) * smooth + WhiteKernel(1e-5, (1e-6, 1e-3))
    chosen = np.random.default_rng(0).permutation(len(points))[:TUNED_ON]
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        process = GaussianProcessRegressor(kernel, optimizer=optimiser)
        return process.fit(points[chosen], values[chosen] - values.mean()).kernel_


def _regression(points: Floats, values: Floats, noise: float) -> Regression:
    process = GaussianProcessRegressor(Matern(nu=2.5), alpha=noise, optimizer=None)
    weights = process.fit(points, values - values.mean()).alpha_
    precision = dpotri(process.L_, lower=True)[0].diagonal()
    return Regression(weights, values.mean(), weights / precision, precision**-0.5)


def _half_width_model(points: Floats, value: Regression, deviation: float) -> tuple[Floats, float]:
    """The weights and the mean that predict the logarithm of the interval's half width.

    A stationary kernel expects the same error everywhere, but the real errors are largest at thin
    webs and at fillets that are cut off. So a second process is fitted to the errors, and then
    scaled by quantile regression to reach the wanted coverage.
    """
    sizes = np.log(np.hypot(value.errors, 0.5 * deviation * value.expected))
    error_model = _regression(points, sizes, SPREAD_NOISE)
    line = QuantileRegressor(quantile=COVERAGE, alpha=0)
    line.fit((sizes - error_model.errors)[:, None], np.log(abs(value.errors)))
    return line.coef_[0] * error_model.weights, line.coef_[0] * error_model.mean + line.intercept_


if __name__ == "__main__":
    main()
