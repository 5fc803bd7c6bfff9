"""Print the extreme eigenvalues of a mesh's stiffness matrix, by a method that shares nothing with meshgauge's.

Usage: stiffness_reference.py FILE ORDER, for a connected mesh of quads or of hexes. The matrix is assembled,
unknowns are matched by their positions, and LAPACK or ARPACK finds the eigenvalues.
"""

import sys
from functools import reduce
from typing import Any

import meshio
import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import sparse, spatial
from scipy.sparse import linalg

Array = NDArray[np.float64]


def kron(factors: list[NDArray[Any]]) -> NDArray[np.float64]:
    return reduce(lambda left, right: np.asarray(np.kron(left, right), np.float64), factors)


def tabulate(nodes: Array, points: Array, dimension: int) -> tuple[Array, Array]:
    """Values [point, node] and gradients [axis, point, node] of a tensor-product Lagrange basis."""
    coefficients = np.linalg.inv(legendre.legvander(nodes, len(nodes) - 1))
    values = legendre.legval(points, coefficients).T
    slopes = legendre.legval(points, legendre.legder(coefficients)).T
    axes = range(dimension)
    gradients = [kron([slopes if other == axis else values for other in reversed(axes)]) for axis in axes]
    return kron([values] * dimension), np.array(gradients)


def assemble(path: str, order: int) -> sparse.csc_array:
    mesh = meshio.read(path)
    dimension = 3 if "hexahedron" in mesh.cells_dict else 2
    cells = mesh.cells_dict["hexahedron" if dimension == 3 else "quad"]
    corners = mesh.points[cells[:, [0, 1, 3, 2, 4, 5, 7, 6][: 2**dimension]]][:, :, :dimension]
    ends = np.array([-1.0, 1.0])
    nodes = np.sort(np.concatenate([ends, legendre.Legendre.basis(order).deriv().roots()]))
    points, weights = legendre.leggauss(order + 1)

    jacobians = np.einsum("aqk,ckx->cqxa", tabulate(ends, points, dimension)[1], corners)
    volumes = np.linalg.det(jacobians) * kron([weights] * dimension)
    gradients = np.einsum("cqax,aqi->cqxi", np.linalg.inv(jacobians), tabulate(nodes, points, dimension)[1])
    matrices = np.einsum("cq,cqxi,cqxj->cij", volumes, gradients, gradients, optimize=True)

    positions = np.einsum("ik,ckx->cix", tabulate(ends, nodes, dimension)[0], corners).reshape(-1, dimension)
    twins = spatial.KDTree(positions).query_ball_point(positions, 1e-12 * np.ptp(positions))
    unknowns = np.unique([min(same) for same in twins], return_inverse=True)[1].reshape(len(cells), -1)
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
    return sparse.coo_array((matrices.ravel(), (rows.ravel(), columns.ravel()))).tocsc()


def main() -> None:
    matrix = assemble(sys.argv[1], int(sys.argv[2]))
    if matrix.shape[0] <= 5000:
        lowest, highest = np.linalg.eigvalsh(matrix.toarray())[[1, -1]]
    else:
        highest = linalg.eigsh(matrix, 1, which="LA", tol=1e-10)[0][0]
        lowest = np.sort(linalg.eigsh(matrix, 5, sigma=-1e-9 * highest)[0])[1]
    print(f"unknowns {matrix.shape[0]}, lambda_min {lowest:.12e}, lambda_max {highest:.12e}")


if __name__ == "__main__":
    main()
