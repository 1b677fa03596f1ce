"""A fake solver: stress is the contour's smoothed curvature times a bell curve along the arc."""

from types import SimpleNamespace

import numpy as np

from fescf.results.factors import Curve
from fescf.throw.sides import sides
from tests.store.invented import Solver

BELLS = {"alpha_B": 48, "alpha_T": 30, "beta_B": 48, "beta_T": 30, "beta_BQ": 52}  # degrees


class ContourSolver(Solver):
    def __init__(self, patch):
        super().__init__(patch)
        self.error = 0.002
        self.on_rules_mesh = {}  # by factor: a new fillet's value there, relative to its draft
        self.fails_after = None

    @property
    def drafts(self):
        return [throw for throw in self.solved if throw.mesh.draft]

    def __call__(self, throw, converge=False, **options):
        if len(self.solved) == self.fails_after:
            raise KeyboardInterrupt
        result = super().__call__(throw, converge=converge, **options).result
        webs = tuple(
            web.model_copy(update={"scf": self._factors(web.scf, side, converge)})
            for web, side in zip(result.webs, sides(throw), strict=True)
        )
        mesh = result.mesh.model_copy(update={"draft": throw.mesh.draft})
        estimated = {
            name: factor.model_copy(update={"error_estimate": self.error})
            for name, factor in result.scf.present().items()
            if not factor.web
        }
        update = {"webs": webs, "scf": webs[0].scf.model_copy(update=estimated), "mesh": mesh}
        return SimpleNamespace(result=result.model_copy(update=update), solution=None)

    def _factors(self, scf, side, converge):
        factors = {}
        for name in BELLS.keys() & scf.present().keys():
            profile = side.pin_fillet if name in ("alpha_B", "alpha_T") else side.journal_fillet
            at, values = _along(profile, BELLS[name])
            if converge and len(profile.arcs) > 1:
                values *= self.on_rules_mesh.get(name, 1)
            factors[name] = self._factor(getattr(scf, name), at, values, converge)
        if "beta_B" in factors:
            lever = 6 * side.dimensions.L1 / side.W_ref
            beta_Q = lever * (factors["beta_BQ"].fe - factors["beta_B"].fe)
            factors["beta_Q"] = scf.beta_Q.model_copy(update={"fe": beta_Q, "error_estimate": 0.1})
        return scf.model_copy(update=factors)

    def _factor(self, factor, at, values, converge):
        fe, curve = float(values.max()), Curve(at=at.tolist(), factor=values.tolist())
        profiles = factor.profiles.model_copy(update={"along_arc": curve, "arc_length": at[-1]})
        return factor.model_copy(
            update={
                "fe": fe,
                "peak": factor.peak.model_copy(update={"stress": 100 * fe, "nominal": 100}),
                "profiles": profiles,
                "error_estimate": self.error * fe if converge else None,
            }
        )


def _along(profile, bell):
    joints = np.cumsum([0, *(b.radius * (b.end - b.start) for b in profile.arcs)])
    at = np.linspace(0, joints[-1], 120)
    turn = np.interp(at, joints, [profile.arcs[0].start, *(b.end for b in profile.arcs)])
    near = np.exp(-abs(at[:, None] - at) / (0.05 * at[-1]))
    curvature = near @ np.gradient(turn, at) / near.sum(axis=1)
    return at, 6 * curvature**0.4 * np.exp(-(((np.degrees(turn) - bell) / 55) ** 2))
