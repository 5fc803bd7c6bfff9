/* Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md. */
#include <meshgauge.h>
#include <stdio.h>

int main(void) {
    const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1};
    const int32_t tets[] = {0, 1, 2, 3, 1, 2, 3, 4};
    meshgauge_mesh *mesh = NULL;
    meshgauge_evaluator *evaluator = NULL;
    meshgauge_request *request = NULL;
    meshgauge_result *result = NULL;
    const double *shape = NULL;
    size_t count = 0;

    int failed = meshgauge_mesh_new(5, xyz, &mesh)
        || meshgauge_mesh_add(mesh, "tet", 4, 2, tets, MESHGAUGE_INT32_FROM_0)
        || meshgauge_evaluator_new("auto", NULL, NULL, 0, &evaluator)
        || meshgauge_request_new("shape,volume", &request)
        || meshgauge_request_keep_values(request, 1)
        || meshgauge_evaluate(evaluator, mesh, request, &result)
        || meshgauge_result_values(result, "shape", &shape, &count);
    if (failed) fprintf(stderr, "%s\n", meshgauge_last_error());
    for (size_t element = 0; element < count; element++) printf("%.3f\n", shape[element]);

    meshgauge_result_free(result);
    meshgauge_request_free(request);
    meshgauge_evaluator_free(evaluator);
    meshgauge_mesh_free(mesh);
    return failed;
}
