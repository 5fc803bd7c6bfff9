/* Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md. */
/* Bad input gives a code and a message, and leaves the outputs null. */
#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <meshgauge.h>
#include <stdio.h>
#include <string.h>
#include <verdict.h>

#define OK(call) assert((call) == MESHGAUGE_OK)
/* The codes are promised, and the words of the messages are not. */
#define FAILS(call, code, words) \
    assert((call) == MESHGAUGE_ERROR_##code && *meshgauge_last_error())

static void single_elements(void) {
    double tet[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    TetMetricVals vals;
    assert(v_tet_relative_size_squared(4, tet) == 0 && v_tet_shape_and_size(4, tet) == 0);
    assert(isnan(v_tet_volume(3, tet)) && *meshgauge_last_error());
    assert(isnan(v_tet_volume(-1, tet)) && isnan(v_tet_volume(4, NULL)));
    assert(isnan(v_tet_quality(4, tet, V_TET_ALL, NULL)));
    assert(v_tet_quality(4, tet, 0, &vals) == 0 && vals.volume == 0);
    assert(v_tet_quality(4, tet, ~0u, &vals) == 0 && vals.jacobian == 1);
    tet[3][2] = 0;
    assert(v_tet_condition(4, tet) == VERDICT_DBL_MAX);
    tet[3][2] = INFINITY;
    assert(isnan(v_tet_quality(4, tet, V_TET_VOLUME, &vals)) && isnan(vals.volume));
}

int main(int argc, char **argv) {
    double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    int32_t nodes[] = {0, 1, 3};
    meshgauge_mesh *mesh;
    meshgauge_evaluator *evaluator;
    meshgauge_request *request;
    meshgauge_result *result;
    meshgauge_summary *summary;
    const double *values;
    size_t count;
    assert(argc == 2 && !*meshgauge_last_error() && *meshgauge_version());
    single_elements();

    FAILS(meshgauge_mesh_open("absent.msh", NULL, &mesh), IO, "absent.msh");
    assert(!mesh);
    FAILS(meshgauge_mesh_open(argv[1], NULL, &mesh), FILE, argv[1]);
    FAILS(meshgauge_mesh_open(NULL, NULL, &mesh), ARGUMENT, "path");
    FAILS(meshgauge_request_new("scaled_jacobain", &request), REQUEST, "scaled_jacobian");
    FAILS(meshgauge_request_new("\xff", &request), ARGUMENT, "UTF-8");
    FAILS(meshgauge_request_new(NULL, NULL), ARGUMENT, "output");
    FAILS(meshgauge_evaluator_new("tpu", NULL, NULL, 0, &evaluator), REQUEST, "tpu");
    FAILS(meshgauge_summary_from_bytes("junk", 4, &summary), SUMMARY, "summary");
    FAILS(meshgauge_summary_merge(NULL, NULL), ARGUMENT, "summary");

    OK(meshgauge_evaluator_new("cpu", NULL, NULL, 1, &evaluator));
    OK(meshgauge_request_new("area", &request));
    OK(meshgauge_mesh_new(3, xyz, &mesh));
    FAILS(meshgauge_request_reference_size(request, -1), REQUEST, "positive");
    FAILS(meshgauge_request_normal(request, 0, 0, 0), REQUEST, "normal");
    FAILS(meshgauge_mesh_label(mesh, "block", NULL, NULL), ARGUMENT, "no elements");
    FAILS(meshgauge_mesh_add(mesh, "tri", 4, 1, nodes, MESHGAUGE_INT32_FROM_0), MESH, "4 nodes");
    FAILS(meshgauge_mesh_add(mesh, "tri", 3, 1, nodes, (meshgauge_numbering)9), ARGUMENT, "numbering");
    OK(meshgauge_mesh_add(mesh, "tri", 3, 1, nodes, MESHGAUGE_INT32_FROM_0));
    FAILS(meshgauge_evaluate(evaluator, mesh, request, &result), MESH, "node 3");
    FAILS(meshgauge_evaluate(evaluator, NULL, request, &result), ARGUMENT, "mesh");

    /* The arrays are read anew, and the request has survived its errors. */
    nodes[2] = 2;
    OK(meshgauge_evaluate(evaluator, mesh, request, &result));
    FAILS(meshgauge_result_values(result, "area", &values, &count), REQUEST, "keep_values");
    assert(!values && !count);
    meshgauge_result_free(result);
    meshgauge_evaluator_free(evaluator);

    OK(meshgauge_evaluator_new("gpu", NULL, "no such adapter", 0, &evaluator));
    FAILS(meshgauge_evaluate(evaluator, mesh, request, &result), DEVICE, "GPU");
    OK(meshgauge_mesh_add(mesh, "tri", 3, SIZE_MAX, nodes, MESHGAUGE_INT32_FROM_0));
    FAILS(meshgauge_evaluate(evaluator, mesh, request, &result), ARGUMENT, "too long");

    meshgauge_result_free(result);
    meshgauge_evaluator_free(evaluator);
    meshgauge_request_free(request);
    meshgauge_mesh_free(mesh);
    return 0;
}
