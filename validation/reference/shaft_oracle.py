"""The reference factor in torsion of a shaft's slots, radial holes or flange, by NGSolve.

README.md says how to run it. For slots and holes it solves a quarter of the shaft, and divides the
largest principal stress by √3 times the nominal shear stress. For a flange it solves the
axisymmetric problem, and divides the largest shear stress by the nominal one.
"""

import json
import math
import sys
import tomllib
from pathlib import Path

import ngsolve as ng
from netgen import occ
from oracle import YOUNG, polar, principal, solve

NU = 0.3


def opening(d, di, width, length, count, order, step):
    half, reach = length / 2 + 1.5 * d, (length - width) / 2
    body = occ.Cylinder((0, 0, 0), occ.X, d / 2, half) * occ.Box((-1, -d, 0), (half + 1, d, d))
    if di:
        body -= occ.Cylinder((-1, 0, 0), occ.X, di / 2, half + 2)
    low = -d if count == 2 else 0
    tool = occ.Cylinder((half - reach, low, 0), occ.Y, width / 2, d - low)
    if reach:
        tool += occ.Box((half - reach, low, -width / 2), (half + d, d, width / 2))
    for turn in (0, 120, 240) if count == 3 else (0,):
        body -= tool.Rotate(occ.Axis((0, 0, 0), occ.X), turn)
    for f in body.faces:
        c = f.center
        f.name = (
            "end"
            if abs(c.x) < 1e-6
            else "mid"
            if abs(c.x - half) < 1e-6
            else "plane"
            if abs(c.z) < 1e-6
            else "free"
        )
        if f.name == "free" and all(
            half - length / 2 - 1e-3 < v.p.x < half - reach + 1e-3 for v in f.vertices
        ):
            f.maxh = width / 2 * step
    mesh = ng.Mesh(
        occ.OCCGeometry(body).GenerateMesh(
            maxh=min(d / 6, (d - di) / 2), grading=0.4, curvaturesafety=1.5
        )
    )
    mesh.Curve(order)
    print(mesh.ne, "elements", file=sys.stderr)
    lame = YOUNG * NU / (1 + NU) / (1 - 2 * NU), YOUNG / 2 / (1 + NU)
    (twist,) = solve(
        mesh,
        order,
        lame,
        {"x": "plane", "y": "plane|mid", "z": "mid"},
        [(0, -ng.z, ng.y), (0, 0, 1)],
        [((0.5, 0), 0)],
    )
    points = mesh.MapToAllElements(ng.IntegrationRule(ng.TRIG, 12), mesh.Boundaries("free"))
    X, peak = ng.CF((ng.x, ng.y, ng.z))(points), abs(principal(twist, NU, points)).max(1)
    peak[X[:, 0] < d / 2] = 0
    top = peak.argmax()
    return peak[top] / math.sqrt(3), twist.space.ndof, math.hypot(*X[top, 1:]) / (d / 2)


def flange(d, di, diameter, thickness, radius, order, step):
    """The twist psi obeys div(r^3 grad psi) = 0. The flange's back face is rigid."""
    plane = (
        occ.WorkPlane()
        .MoveTo(0, di / 2)
        .LineTo(thickness + 2 * d, di / 2)
        .LineTo(thickness + 2 * d, d / 2)
    )
    plane.LineTo(thickness + radius, d / 2).Direction(-1, 0).Arc(radius, -90).LineTo(
        thickness, diameter / 2
    ).LineTo(0, diameter / 2)
    face = plane.Close().Face()
    for e in face.edges:
        e.name = (
            "back"
            if abs(e.center.x) < 1e-6
            else "far"
            if abs(e.center.x - thickness - 2 * d) < 1e-6
            else "free"
        )
        if thickness + 1e-3 < e.center.x < thickness + radius and e.center.y > d / 2:
            e.maxh = radius * step / 4
    mesh = ng.Mesh(occ.OCCGeometry(face, dim=2).GenerateMesh(maxh=d / 12))
    mesh.Curve(order)
    space = ng.H1(mesh, order=order, dirichlet="back|far")
    (u, v), psi = space.TnT(), ng.GridFunction(space)
    a = ng.BilinearForm(
        2 * math.pi * ng.y**3 * ng.grad(u) * ng.grad(v) * ng.dx(bonus_intorder=4)
    ).Assemble()
    psi.Set(1, definedon=mesh.Boundaries("far"))
    psi.vec.data -= a.mat.Inverse(space.FreeDofs()) * (a.mat * psi.vec)
    torque = ng.InnerProduct(psi.vec, (a.mat * psi.vec).Evaluate())
    points = mesh.MapToAllElements(ng.IntegrationRule(ng.SEGM, 12), mesh.Boundaries("free"))
    return (ng.y * ng.Norm(ng.grad(psi).Trace()))(points).max() / torque, space.ndof, 1


def main(path, order=4, step=0.35):
    case = tomllib.loads(Path(path).read_text(encoding="utf-8"))
    d, di = case["shaft"]["d"], case["shaft"].get("di", 0)
    if f := case.get("flange"):
        peak, dofs, peak_radius = flange(
            d, di, f["diameter"], f["thickness"], f["radius"], order, step
        )
    elif s := case.get("slot"):
        peak, dofs, peak_radius = opening(d, di, s["width"], s["length"], s["count"], order, step)
    else:
        peak, dofs, peak_radius = opening(
            d,
            di,
            case["hole"]["diameter"],
            case["hole"]["diameter"],
            case["hole"]["count"],
            order,
            step,
        )
    scf = peak * polar(d, di)
    print(
        json.dumps(
            {"scf": round(float(scf), 4), "dofs": dofs, "peak_radius": round(peak_radius, 3)}
        )
    )


if __name__ == "__main__":
    ng.SetHeapSize(200_000_000)
    main(sys.argv[1], *(kind(a) for kind, a in zip((int, float), sys.argv[2:], strict=False)))
