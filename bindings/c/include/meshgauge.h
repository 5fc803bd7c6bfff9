/* Whole-mesh evaluation with meshgauge. Link with meshgauge_c.
 *
 * A function that can fail returns a meshgauge_code and writes its outputs through its last arguments, which are NULL
 * or 0 after an error. Names (of metrics, families and backends) and requirements are those of the command. Strings are
 * UTF-8. Each handle has a _free function, which accepts NULL. Threads may share a handle that they pass as const.
 */
#ifndef MESHGAUGE_H
#define MESHGAUGE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum meshgauge_code {
    MESHGAUGE_OK = 0,
    MESHGAUGE_ERROR_ARGUMENT = 1, /* a null pointer, or a call that makes no sense */
    MESHGAUGE_ERROR_IO = 2,       /* the system could not read a file */
    MESHGAUGE_ERROR_FILE = 3,     /* a file is cut, inconsistent or not a mesh */
    MESHGAUGE_ERROR_MESH = 4,     /* arrays that do not make a mesh */
    MESHGAUGE_ERROR_REQUEST = 5,  /* an unknown name or a bad parameter */
    MESHGAUGE_ERROR_SUMMARY = 6,  /* bytes that cannot be read, or summaries that cannot be merged */
    MESHGAUGE_ERROR_DEVICE = 7,   /* the GPU is missing or failed */
    MESHGAUGE_ERROR_INTERNAL = 8  /* a fault of the library */
} meshgauge_code;

/* The message of this thread's last error, valid until its next. Empty if there was none. */
const char *meshgauge_last_error(void);
const char *meshgauge_version(void);
/* Frees what a _json or _to_bytes function made. */
void meshgauge_free(void *memory);

typedef struct meshgauge_mesh meshgauge_mesh;
typedef struct meshgauge_evaluator meshgauge_evaluator;
typedef struct meshgauge_request meshgauge_request;
typedef struct meshgauge_result meshgauge_result;
typedef struct meshgauge_summary meshgauge_summary;
typedef struct meshgauge_survey meshgauge_survey;

/* Meshes. Arrays are borrowed, not copied: they must outlive the mesh's last use. Each evaluation reads and checks them
 * anew, so they may change between evaluations. */

/* How node numbers are stored. Those from 1, as in Fortran, are copied during an evaluation. */
typedef enum meshgauge_numbering {
    MESHGAUGE_INT32_FROM_0 = 0,
    MESHGAUGE_INT64_FROM_0 = 1,
    MESHGAUGE_INT32_FROM_1 = 2,
    MESHGAUGE_INT64_FROM_1 = 3
} meshgauge_numbering;

/* xyz holds x, y and z of each node in turn. */
meshgauge_code meshgauge_mesh_new(size_t node_count, const double *xyz, meshgauge_mesh **mesh);
/* Appends elements of one family ("tri", "quad", "tet", "pyramid", "wedge", "knife" or "hex"). nodes holds the node
 * numbers of each element in turn, in the order of VTK 9.7. Indices go on from the elements added before. */
meshgauge_code meshgauge_mesh_add(meshgauge_mesh *mesh, const char *family, size_t nodes_per_element,
                                  size_t element_count, const void *nodes, meshgauge_numbering numbering);
/* Gives the elements added last a block name, and each of them an id for reports and a flag that, unless it is 0,
 * leaves it unmeasured as another process's. Any of the three may be NULL. */
meshgauge_code meshgauge_mesh_label(meshgauge_mesh *mesh, const char *block, const int64_t *ids, const uint8_t *ghosts);
/* Opens a file in any format of the command. wedge_order is "auto" (or NULL), "current" or "legacy". */
meshgauge_code meshgauge_mesh_open(const char *path, const char *wedge_order, meshgauge_mesh **mesh);
void meshgauge_mesh_free(meshgauge_mesh *mesh);

/* Evaluators. Keep one: it holds the device and the compiled pipelines. */

/* backend is "auto" (or NULL), "gpu", "cpu" or "reference". precision, of the shaders, is "f32" (or NULL) or "f64".
 * adapter is NULL or a part of a GPU's name. threads is 0 for all cores. */
meshgauge_code meshgauge_evaluator_new(const char *backend, const char *precision, const char *adapter, size_t threads,
                                       meshgauge_evaluator **evaluator);
void meshgauge_evaluator_free(meshgauge_evaluator *evaluator);

/* Requests. One that a function fails to change stays as it was. */

/* metrics holds names and groups with commas, such as "verdict,tau"; NULL is "default". */
meshgauge_code meshgauge_request_new(const char *metrics, meshgauge_request **request);
/* Adds a requirement, such as "valid" or "scaled_jacobian>=0.2@99%". */
meshgauge_code meshgauge_request_require(meshgauge_request *request, const char *requirement);
/* Whether the result holds each element's values and status; by default it does not. */
meshgauge_code meshgauge_request_keep_values(meshgauge_request *request, int keep);
/* How many worst elements are kept for each metric; the default is 10. */
meshgauge_code meshgauge_request_worst(meshgauge_request *request, size_t count);
/* The area or volume that size metrics compare with, in place of the mean. */
meshgauge_code meshgauge_request_reference_size(meshgauge_request *request, double size);
/* The normal along which triangles and quads must be positive. */
meshgauge_code meshgauge_request_normal(meshgauge_request *request, double x, double y, double z);
/* Takes mean sizes and orientation from the merged survey of all pieces, which is copied. */
meshgauge_code meshgauge_request_survey(meshgauge_request *request, const meshgauge_survey *survey);
void meshgauge_request_free(meshgauge_request *request);

/* Results. The arrays are in the order of the elements, and live as long as the result. */

enum meshgauge_status {
    MESHGAUGE_VALID = 0,
    MESHGAUGE_DEGENERATE = 1,
    MESHGAUGE_INVERTED = 2,
    MESHGAUGE_FOLDED = 3,
    MESHGAUGE_NOT_MEASURED = 255
};

/* The value of a metric that grows without bound. */
#define MESHGAUGE_UNBOUNDED 1e30

meshgauge_code meshgauge_evaluate(const meshgauge_evaluator *evaluator, const meshgauge_mesh *mesh,
                                  const meshgauge_request *request, meshgauge_result **result);
/* A value is NaN where the metric is not defined. A metric of nodes has one for each node. */
meshgauge_code meshgauge_result_values(const meshgauge_result *result, const char *metric, const double **values,
                                       size_t *count);
/* A meshgauge_status for each element. */
meshgauge_code meshgauge_result_statuses(const meshgauge_result *result, const uint8_t **statuses, size_t *count);
/* The command's JSON report, with the backend that did the work and any warnings. */
meshgauge_code meshgauge_result_json(const meshgauge_result *result, char **json);
/* A copy of the statistics. */
meshgauge_code meshgauge_result_summary(const meshgauge_result *result, meshgauge_summary **summary);
void meshgauge_result_free(meshgauge_result *result);

/* Summaries */

typedef struct meshgauge_counts {
    uint64_t elements, inverted, degenerate;
    int64_t folded; /* -1 unless jacobian_min or jacobian_ratio was evaluated */
} meshgauge_counts;

typedef struct meshgauge_statistics {
    double min, max, mean, variance; /* without the unbounded values; NaN if too few are left */
    int64_t unacceptable;            /* -1 if the metric has no acceptable range */
    uint64_t unbounded;
    int64_t worst_index; /* from 0; -1 if no worst element was kept */
} meshgauge_statistics;

/* All counts are 0 for a family that the mesh lacks. */
meshgauge_code meshgauge_summary_counts(const meshgauge_summary *summary, const char *family, meshgauge_counts *counts);
/* For a metric of nodes, family is ignored. */
meshgauge_code meshgauge_summary_statistics(const meshgauge_summary *summary, const char *family, const char *metric,
                                            meshgauge_statistics *statistics);
/* 1 if every requirement holds, else 0. */
meshgauge_code meshgauge_summary_passed(const meshgauge_summary *summary, int *passed);
meshgauge_code meshgauge_summary_json(const meshgauge_summary *summary, char **json);
/* Adds the summary of the next piece, whose indices go on from this one's. Both must come from the same request. */
meshgauge_code meshgauge_summary_merge(meshgauge_summary *summary, const meshgauge_summary *next);
/* A lossless form that any machine, and every later release, reads. */
meshgauge_code meshgauge_summary_to_bytes(const meshgauge_summary *summary, void **bytes, size_t *size);
meshgauge_code meshgauge_summary_from_bytes(const void *bytes, size_t size, meshgauge_summary **summary);
void meshgauge_summary_free(meshgauge_summary *summary);

/* Surveys: the mean sizes and the orientation of a mesh, which its pieces must share. */

meshgauge_code meshgauge_survey_new(const meshgauge_evaluator *evaluator, const meshgauge_mesh *mesh,
                                    meshgauge_survey **survey);
meshgauge_code meshgauge_survey_merge(meshgauge_survey *survey, const meshgauge_survey *other);
meshgauge_code meshgauge_survey_to_bytes(const meshgauge_survey *survey, void **bytes, size_t *size);
meshgauge_code meshgauge_survey_from_bytes(const void *bytes, size_t size, meshgauge_survey **survey);
void meshgauge_survey_free(meshgauge_survey *survey);

#ifdef __cplusplus
}
#endif

#endif
