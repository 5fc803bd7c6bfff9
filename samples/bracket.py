"""Meshes bracket.msh: a ribbed pillow-block bracket in millimetres. Needs `pip install gmsh`."""

import math
from pathlib import Path

import gmsh

occ = gmsh.model.occ
Solids = list[tuple[int, int]]

WIDTH, DEPTH, FOOT, WALL = 90.0, 56.0, 8.0, 8.0
BORE_HEIGHT, BORE_RADIUS, BOSS_RADIUS, BOSS_LENGTH = 50.0, 11.0, 20.0, 20.0


def prism(corners: list[tuple[float, float, float]], direction: tuple[float, float, float]) -> Solids:
    points = [occ.addPoint(*corner) for corner in corners]
    lines = [occ.addLine(start, end) for start, end in zip(points, points[1:] + points[:1], strict=True)]
    face = occ.addPlaneSurface([occ.addCurveLoop(lines)])
    return [shape for shape in occ.extrude([(2, face)], *direction) if shape[0] == 3]


def cut(solids: Solids, holes: list[int]) -> Solids:
    rest: Solids = occ.cut(solids, [(3, hole) for hole in holes])[0]
    return rest


def foot() -> Solids:
    outline = occ.addRectangle(-WIDTH / 2, -DEPTH, 0, WIDTH, DEPTH, roundedRadius=8)
    plate = [shape for shape in occ.extrude([(2, outline)], 0, 0, FOOT) if shape[0] == 3]
    return cut(plate, [occ.addCylinder(x, -40, 0, 0, 0, FOOT, 5.5) for x in (-30, 30)])


def boss_cylinder(radius: float) -> int:
    tag: int = occ.addCylinder(0, 0, BORE_HEIGHT, 0, -BOSS_LENGTH, 0, radius)
    return tag


def web() -> Solids:
    shoulder = BOSS_RADIUS * math.sqrt(0.75)
    top = BORE_HEIGHT - 4
    wall = prism([(-36, 0, FOOT), (36, 0, FOOT), (shoulder, 0, top), (-shoulder, 0, top)], (0, -WALL, 0))
    rib = prism([(-3, -WALL, FOOT), (-3, -48, FOOT), (-3, -17, 32), (-3, -WALL, 32)], (6, 0, 0))
    return cut(occ.fuse(wall, rib)[0], [boss_cylinder(BOSS_RADIUS)])


def main() -> None:
    gmsh.initialize()
    parts = {"foot": foot(), "web": web(), "boss": cut([(3, boss_cylinder(BOSS_RADIUS))], [boss_cylinder(BORE_RADIUS)])}
    _, fragments = occ.fragment([solids[0] for solids in parts.values()], [])
    occ.synchronize()
    for name, solids in zip(parts, fragments, strict=True):
        gmsh.model.addPhysicalGroup(3, [tag for _, tag in solids], name=name)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 5.5)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 12)
    gmsh.model.mesh.generate(3)
    gmsh.write(str(Path(__file__).with_suffix(".msh")))
    gmsh.finalize()


if __name__ == "__main__":
    main()
