/* Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md. */
// Reduces two pieces as a solver would over MPI, and prints the merged report. The argument is the backend.
// The mesh is four rectangles in a row, of areas 1, 2, 3 and 4; each piece also holds one of the other's as a ghost.
#undef NDEBUG
#include <meshgauge.h>
#include <verdict.h>

#include <cassert>
#include <cmath>
#include <iostream>
#include <stdexcept>
#include <string>

static void check(meshgauge_code code) {
    if (code != MESHGAUGE_OK) throw std::runtime_error(meshgauge_last_error());
}

static bool near(double found, double expected) { return std::fabs(found - expected) < 1e-4; }

// Stands for MPI: only bytes pass.
template <class T, class Write, class Read> static T *sent(const T *own, Write write, Read read) {
    void *bytes;
    size_t size;
    T *received;
    check(write(own, &bytes, &size));
    std::string message(static_cast<char *>(bytes), size);
    meshgauge_free(bytes);
    check(read(message.data(), message.size(), &received));
    return received;
}

int main(int, char **argv) {
    const double xyz[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 3, 0, 0, 3, 1, 0, 6, 0, 0, 6, 1, 0, 10, 0, 0, 10, 1, 0};
    const int64_t left[] = {0, 2, 3, 1, 2, 4, 5, 3, 4, 6, 7, 5};
    const int32_t right_from_one[] = {3, 5, 6, 4, 5, 7, 8, 6, 7, 9, 10, 8};
    const int64_t ids[2][3] = {{11, 12, 13}, {12, 13, 14}};
    const uint8_t ghosts[2][3] = {{0, 0, 1}, {255, 0, 0}};

    meshgauge_evaluator *evaluator;
    meshgauge_mesh *meshes[2];
    meshgauge_survey *surveys[2], *survey;
    check(meshgauge_evaluator_new(argv[1], nullptr, nullptr, 1, &evaluator));
    for (int rank : {0, 1}) {
        check(meshgauge_mesh_new(10, xyz, &meshes[rank]));
        check(rank == 0 ? meshgauge_mesh_add(meshes[rank], "quad", 4, 3, left, MESHGAUGE_INT64_FROM_0)
                        : meshgauge_mesh_add(meshes[rank], "quad", 4, 3, right_from_one, MESHGAUGE_INT32_FROM_1));
        check(meshgauge_mesh_label(meshes[rank], "strip", ids[rank], ghosts[rank]));
        check(meshgauge_survey_new(evaluator, meshes[rank], &survey));
        surveys[rank] = sent(survey, meshgauge_survey_to_bytes, meshgauge_survey_from_bytes);
        meshgauge_survey_free(survey);
    }
    check(meshgauge_survey_merge(surveys[0], surveys[1]));

    meshgauge_request *request;
    meshgauge_summary *summaries[2], *summary;
    check(meshgauge_request_new("area,relative_size_squared", &request));
    check(meshgauge_request_require(request, "area<3.5"));
    check(meshgauge_request_keep_values(request, 1));
    check(meshgauge_request_worst(request, 2));
    check(meshgauge_request_survey(request, surveys[0]));
    for (int rank : {0, 1}) {
        meshgauge_result *result;
        const double *areas;
        const uint8_t *statuses;
        size_t count;
        char *json;
        check(meshgauge_evaluate(evaluator, meshes[rank], request, &result));
        check(meshgauge_result_values(result, "area", &areas, &count));
        assert(count == 3 && near(areas[1], 2 + rank) && std::isnan(areas[2 - 2 * rank]));
        check(meshgauge_result_statuses(result, &statuses, &count));
        assert(count == 3 && statuses[1] == MESHGAUGE_VALID && statuses[2 - 2 * rank] == MESHGAUGE_NOT_MEASURED);
        check(meshgauge_result_json(result, &json));
        assert(std::string(json).find("\"kind\": \"" + std::string(argv[1])) != std::string::npos);
        meshgauge_free(json);
        check(meshgauge_result_summary(result, &summary));
        summaries[rank] = sent(summary, meshgauge_summary_to_bytes, meshgauge_summary_from_bytes);
        meshgauge_summary_free(summary);
        meshgauge_result_free(result);
    }
    int passed;
    check(meshgauge_summary_passed(summaries[0], &passed));
    assert(passed);
    check(meshgauge_summary_merge(summaries[0], summaries[1]));
    check(meshgauge_summary_passed(summaries[0], &passed));
    assert(!passed);

    meshgauge_counts counts;
    meshgauge_statistics sizes;
    check(meshgauge_summary_counts(summaries[0], "quad", &counts));
    assert(counts.elements == 4 && counts.inverted == 0 && counts.degenerate == 0 && counts.folded == -1);
    // The global mean is 2.5.
    check(meshgauge_summary_statistics(summaries[0], "quad", "relative_size_squared", &sizes));
    assert(near(sizes.min, 1 / 6.25) && near(sizes.max, 6.25 / 9) && sizes.unacceptable == 1 && sizes.worst_index == 0);

    const double square[4][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
    v_set_quad_size(2.5);
    assert(near(v_quad_relative_size_squared(4, square), sizes.min));

    char *json;
    check(meshgauge_summary_json(summaries[0], &json));
    std::cout << json;
    meshgauge_free(json);
    for (int rank : {0, 1}) {
        meshgauge_summary_free(summaries[rank]);
        meshgauge_survey_free(surveys[rank]);
        meshgauge_mesh_free(meshes[rank]);
    }
    meshgauge_request_free(request);
    meshgauge_evaluator_free(evaluator);
}
