# Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md.
# objects.pickle is pickle.dumps(objects()).
import meshgauge


def objects():
    points = [[x, y] for y in range(3) for x in range(3)] + [[3, 0]]
    mesh = (points, {"quad": [[0, 1, 4, 3], [1, 2, 5, 4], [3, 4, 7, 6], [4, 5, 8, 7]], "tri": [[2, 9, 5]]})
    tmop = meshgauge.Tmop(target=2.0, samples="gauss", aggregate="max", gamma=0.3, lambda_=2.0, p=1.5)
    metrics = ["area", "relative_size_squared", "tmop_b90", "truncation_first_x"]
    result = meshgauge.evaluate(mesh, metrics, backend="reference", require=["valid", "area>=1"], tmop=tmop, worst=2)
    return {
        "result": result,
        "summary": meshgauge.Summary.from_bytes(result.summary.to_bytes()),
        "survey": meshgauge.survey(mesh, backend="reference"),
        "tmop": tmop,
        "status": meshgauge.Status.INVERTED,
        "error": meshgauge.BadFileError("cut"),
    }
