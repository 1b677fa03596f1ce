"""The reference factors of a throw, by NGSolve with curved elements of high order.

It shares no code with fescf, and builds its own solid and mesh. README.md says how to run it.
It solves a quarter of the throw, with a rigid end face. So the throw must be mirror-symmetric, with
the rod at mid-span. It may have a rectangular or rounded web, fillets of several radii, undercuts,
collars, drillings in the crank plane, and a radial oil bore right through at psi = 90.
"""

import json
import math
import sys
import tomllib
from itertools import pairwise
from pathlib import Path

import ngsolve as ng
import numpy as np
import pypardiso
import scipy.sparse as sp
from netgen import occ

YOUNG = 2.05e5


def bends(radius, arcs, recess, undercut):
    """Return each arc as (u and rho of its centre, radius, first angle, last angle).

    u is the distance from the web's face, and rho the distance from the axis.
    """
    placed, u, rho, turn = [], 0.0, radius - undercut, 0.0
    for arc in arcs:
        R, end = arc["radius"], turn + math.radians(arc["angle"]) if "angle" in arc else math.pi
        placed.append([u + R * math.sin(turn), rho + R * math.cos(turn), R, turn, end])
        u, rho, turn = placed[-1][0] - R * math.sin(end), placed[-1][1] - R * math.cos(end), end
    deepest = next(uc - R for uc, _, R, a, b in placed if a <= math.pi / 2 <= b)
    for bend in placed:
        bend[0] -= deepest + recess
    placed[0][3] = -math.acos(1 - undercut / placed[0][2])
    placed[-1][4] = math.pi - math.asin(min(1, max(0, placed[-1][0] / placed[-1][2])))
    return placed


def turned_away(g, name, face, sign, y0, x_end):
    """Return the solid that a lathe removes on one side of the web, and the fillet's arcs.

    Each arc is (x and rho of its centre, y of the axis, radius, sign, first angle, last angle).
    """
    d, r, t = ("D", "RH", "TH") if name == "pin" else ("DG", "RG", "TG")
    radius, far, collar = g[d] / 2, 10 * g[d], g.get(f"{name}_collar")
    arcs = bends(
        radius, g.get(f"{name}_arcs", [{"radius": g[r]}]), g.get(t, 0), g.get(f"{name}_undercut", 0)
    )

    def at(u, rho):
        return occ.Pnt(face + sign * u, y0, -rho)

    def on(bend, angle):
        return bend[0] - bend[2] * math.sin(angle), bend[1] - bend[2] * math.cos(angle)

    u_end, (u_out, r_out) = sign * (x_end - face), on(arcs[-1], arcs[-1][4])
    edges = [occ.Segment(at(u_end, radius), at(*on(arcs[0], arcs[0][3])))]
    edges += [
        occ.ArcOfCircle(*(at(*on(b, a)) for a in (b[3], (b[3] + b[4]) / 2, b[4]))) for b in arcs
    ]
    outer = (
        [
            (0, collar["diameter"] / 2),
            (-collar["height"], collar["diameter"] / 2),
            (-collar["height"], far),
        ]
        if collar
        else [(0, far)]
    )
    corners = (
        [(u_out, r_out)] + [(0, r_out)] * (u_out < -1e-6) + outer + [(u_end, far), (u_end, radius)]
    )
    edges += [occ.Segment(at(*a), at(*b)) for a, b in pairwise(corners)]
    solid = occ.Revolve(occ.Face(occ.Wire(edges)), occ.Axis((0, y0, 0), occ.X), 360)
    return solid, [(face + sign * uc, rc, y0, R, sign, a, b) for uc, rc, R, a, b in arcs]


def on_arc(arc, x, y, z, tolerance):
    xc, rc, y0, R, sign, first, last = arc
    du, dr = sign * (xc - x), rc - np.hypot(y - y0, z)
    turn = (np.arctan2(du, dr) + math.pi / 2) % (2 * math.pi) - math.pi / 2
    return (
        (abs(np.hypot(du, dr) - R) < tolerance * R) & (first - 1e-3 < turn) & (turn < last + 1e-3)
    )


def reference_thickness(g):
    overlap = g["E"] < (g["D"] + g["DG"]) / 2
    return g["W"] - (0 if overlap else max(0, g.get("TH", 0) - g["RH"]))


def build(case, step):
    g, web, oil = case["throw"], case["web"], case.get("oil_bore")
    half, E, B = g["L3"] / 2, g["E"], g["B"]
    if web["outline"] == "rounded":  # semicircular ends of diameter B
        top, bottom = E + web["above_pin"] - B / 2, B / 2 - web["below_journal"]
        body = occ.Box((0, bottom, -B / 2), (half, top, B / 2))
        for y in (top, bottom):
            body += occ.Cylinder((0, y, 0), occ.X, B / 2, half)
        body *= occ.Box((-1, -9 * B, 0), (half + 1, 9 * B, B))
    else:
        body = occ.Box((0, -web["below_journal"], 0), (half, E + web["above_pin"], B / 2))
    face = g["L1"] - reference_thickness(g) / 2
    cut_pin, pin = turned_away(g, "pin", face + g["W"], 1, E, half + 5)
    cut_journal, journal = turned_away(g, "journal", face, -1, 0, -5)
    body = body - cut_pin - cut_journal
    if g.get("DBH"):
        body -= occ.Cylinder((-1, E, 0), occ.X, g["DBH"] / 2, half + 2)
    if g.get("DBG"):
        body -= occ.Cylinder((-1, 0, 0), occ.X, g["DBG"] / 2, half + 2)
    for hole in case.get("drilling", []):
        start, way = (
            np.array(hole["start"], float),
            np.subtract(hole["end"], hole["start"]).astype(float),
        )
        body -= occ.Cylinder(
            tuple(start), occ.Dir(*way), hole["diameter"] / 2, float(np.linalg.norm(way))
        )
    if oil:
        body -= occ.Cylinder((half, E - g["D"], 0), occ.Y, oil["DO"] / 2, 2 * g["D"])
        rim = [
            e
            for e in body.edges
            if abs(e.center.x - half) < oil["DO"] / 2
            and abs(e.center.x - half) > 1e-3
            and e.center.z > 1e-3
            and abs(e.center.y - E) > 0.47 * g["D"]
        ]
        body = body.MakeFillet(rim, oil["edge_radius"])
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
    for y0, d, bore in ((E, g["D"], g.get("DBH", 0)), (0, g["DG"], g.get("DBG", 0))):
        for f in body.faces:  # a thin wall needs elements no longer than it is thick
            for radius in {d / 2, bore / 2} - {0}:
                if f.name == "free" and all(
                    abs(math.hypot(v.p.y - y0, v.p.z) - radius) < 1e-4 for v in f.vertices
                ):
                    f.maxh = min(d / 8, (d - bore) / 2.5)
    for arc in pin + journal:
        xc, _, y0, R, sign = arc[:5]
        for f in body.faces:
            if (
                f.name == "free"
                and all(on_arc(arc, v.p.x, v.p.y, v.p.z, 1e-4) for v in f.vertices)
                and abs(f.center.x - xc) > 1e-3 * R
            ):
                f.maxh = R * step
                for e in f.edges:  # the arc in the crank plane, where bending peaks
                    if abs(e.center.z) < 1e-6 and sign * (e.center.y - y0) < 0:
                        e.maxh = R * step / 2.5
    for hole in case.get("drilling", []):  # the edges where it opens in a fillet
        start, way = (
            np.array(hole["start"], float),
            np.subtract(hole["end"], hole["start"]).astype(float),
        )
        for e in body.edges:
            p = e.Value(sum(e.parameter_interval) / 2)
            off = np.linalg.norm(np.cross(np.array([p.x, p.y, p.z]) - start, way)) / np.linalg.norm(
                way
            )
            if (
                abs(off - hole["diameter"] / 2) < 1e-3
                and p.z > 1e-6
                and any(on_arc(arc, p.x, p.y, p.z, 1e-3) for arc in pin + journal)
            ):
                e.maxh = hole["diameter"] * step / 8
    if oil:
        for f in body.faces:
            if f.name == "free" and all(
                math.hypot(v.p.x - half, v.p.z) < oil["DO"] for v in f.vertices
            ):
                f.maxh = oil["edge_radius"] * step
    return (
        ng.Mesh(
            occ.OCCGeometry(body).GenerateMesh(maxh=g["D"] / 6, grading=0.4, curvaturesafety=1.5)
        ),
        pin,
        journal,
    )


def solve(mesh, order, lame, held, modes, loads):
    """Yield the displacements for each (generalised end forces, traction on the mid section)."""
    space = ng.VectorH1(mesh, order=order, **{f"dirichlet{a}": "end|" + held[a] for a in "xyz"})
    u, v = space.TnT()
    a = ng.BilinearForm(
        ng.InnerProduct(stress(u, lame), ng.Sym(ng.Grad(v))) * ng.dx(bonus_intorder=2)
    )
    with ng.TaskManager():
        a.Assemble()
    free = np.flatnonzero(np.array(space.FreeDofs()))
    upper = sp.triu(sp.csr_matrix(a.mat.CSR())[free][:, free], format="csr")
    solver = pypardiso.PyPardisoSolver(mtype=2)
    solver.factorize(upper)

    def inverse(vector):
        result = vector.CreateVector()
        result[:] = 0
        result.FV().NumPy()[free] = solver.solve(upper, vector.FV().NumPy()[free])
        return result

    shapes = []
    for mode in modes:
        w = ng.GridFunction(space)
        w.Set(ng.CF(mode), definedon=mesh.Boundaries("end"))
        w.vec.data -= inverse((a.mat * w.vec).Evaluate())
        shapes.append(w.vec)
    k = np.array([[ng.InnerProduct(p, (a.mat * q).Evaluate()) for q in shapes] for p in shapes])
    for end_forces, traction in loads:
        f = ng.LinearForm(space)
        f += ng.CF((0, traction + 1e-300, 0)) * v * ng.ds("mid")
        f.Assemble()
        w = ng.GridFunction(space)
        w.vec.data = inverse(f.vec)
        rhs = np.array(end_forces) + [ng.InnerProduct(p, f.vec) for p in shapes]
        for amount, p in zip(np.linalg.solve(k, rhs), shapes, strict=True):
            w.vec.data += float(amount) * p
        yield w
    solver.free_memory(everything=True)


def stress(u, lame):
    strain = ng.Sym(ng.Grad(u))
    return 2 * lame[1] * strain + lame[0] * ng.Trace(strain) * ng.Id(3)


def principal(u, nu, points):
    """Return the principal stresses on a free surface, from its tangential strains."""
    n = ng.specialcf.normal(3)
    tangent = ng.Id(3) - ng.OuterProduct(n, n)
    strain = tangent * ng.Sym(ng.Grad(u).Trace()) * tangent
    plane = YOUNG / (1 - nu**2) * ((1 - nu) * strain + nu * ng.Trace(strain) * tangent)
    return np.linalg.eigvalsh(plane(points).reshape(-1, 3, 3))


def mises(s):
    return np.sqrt(((s - np.roll(s, 1, 1)) ** 2).sum(1) / 2)


def polar(d, bore):
    return math.pi / 16 * (d**4 - bore**4) / d


def main(path, order=4, step=0.7):
    case = tomllib.loads(Path(path).read_text(encoding="utf-8"))
    g, oil, nu = case["throw"], case.get("oil_bore"), case.get("material", {}).get("poisson", 0.3)
    lame = YOUNG * nu / (1 + nu) / (1 - 2 * nu), YOUNG / 2 / (1 + nu)
    mesh, pin, journal = build(case, step)
    mesh.Curve(order)
    print(mesh.ne, "elements", file=sys.stderr)
    assert mesh.ne * order**3 < 1.3e6, "this would not fit in 14 GB"
    x, y, z = ng.x, ng.y, ng.z
    area = ng.Integrate(1, mesh, definedon=mesh.Boundaries("mid"), order=8)
    (twist,) = solve(
        mesh,
        order,
        lame,
        {"x": "plane", "y": "plane|mid", "z": "mid"},
        [(0, -z, y), (0, 0, 1)],
        [((0.5, 0), 0)],
    )
    bend, three = solve(
        mesh,
        order,
        lame,
        {"x": "mid", "y": "end", "z": "plane"},
        [(y, 0, 0), (1, 0, 0)],
        [((0.5, 0), 0), ((0, 0), -0.25 / area)],
    )
    rule = ng.IntegrationRule(ng.TRIG, 14)
    points = mesh.MapToAllElements(rule, mesh.Boundaries("free"))
    X = ng.CF((x, y, z))(points)
    p = {name: principal(u, nu, points) for name, u in {"T": twist, "B": bend, "Q": three}.items()}
    W, L1 = reference_thickness(g), g["L1"]
    modulus, out, angle = g["B"] * W**2 / 6, {}, {}
    for name, arcs, wp in (
        ("alpha", pin, polar(g["D"], g.get("DBH", 0))),
        ("beta", journal, polar(g["DG"], g.get("DBG", 0))),
    ):
        y0, sign = arcs[0][2], arcs[0][4]
        on = np.any([on_arc(arc, *X.T, 2e-3) for arc in arcs], axis=0)
        theta = np.degrees(np.arctan2(X[on, 2], -sign * (X[on, 1] - y0)))
        fields = {"T": (p["T"][on, 2] - p["T"][on, 0]) / 2 * wp, "B": mises(p["B"][on]) * modulus}
        if name == "beta":
            fields["BQ"] = mises(p["Q"][on]) * modulus / (L1 / 2)
        for load, field in fields.items():
            out[f"{name}_{load}"], angle[f"{name}_{load}"] = (
                field.max(),
                round(float(theta[field.argmax()])),
            )
    out["beta_Q"] = (out["beta_BQ"] - out["beta_B"]) * 6 * L1 / W
    if oil:
        on = (
            np.hypot(X[:, 0] - g["L3"] / 2, X[:, 2]) < oil["DO"] / 2 + 1.01 * oil["edge_radius"]
        ) & (abs(X[:, 1] - g["E"]) > g["D"] / 2 - 1.5 * oil["DO"])
        wp = polar(g["D"], g.get("DBH", 0))
        out["gamma_T"], out["gamma_B"] = abs(p["T"][on]).max() * wp, abs(p["B"][on]).max() * wp / 2
    end = mesh.Boundaries("end")

    def over_end(f):
        return ng.Integrate(f, mesh, definedon=end, order=8)

    turn = -over_end(twist[1] * z) / over_end(z * z)  # of the rigid end, against the middle

    def over(f):
        return 4 * ng.Integrate(f, mesh, order=8)

    body = {
        "torsional_stiffness": 1e-3 / (2 * turn),
        "mass": 7850e-9 * over(1),
        "inertia": 7850e-15 * over(y * y + z * z),
    }
    print(
        json.dumps(
            {
                "order": order,
                "body": {k: float(f"{v:.5g}") for k, v in body.items()},
                "dofs": twist.space.ndof,
                "scf": {k: round(float(v), 4) for k, v in sorted(out.items())},
                "angle": angle,
            }
        )
    )


if __name__ == "__main__":
    ng.SetHeapSize(200_000_000)
    main(sys.argv[1], *(kind(a) for kind, a in zip((int, float), sys.argv[2:], strict=False)))
