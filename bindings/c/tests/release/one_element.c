/* Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md. */
#include <verdict.h>

int main(void) {
    double box[8][3] = {{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}, {0, 0, 1}, {2, 0, 1}, {2, 1, 1}, {0, 1, 1}};
    HexMetricVals vals;
    v_set_hex_size(4.0);
    v_hex_quality(8, box, V_HEX_JACOBIAN | V_HEX_RELATIVE_SIZE_SQUARED, &vals);
    return !(v_hex_edge_ratio(8, box) == 2 && vals.jacobian == 2 && vals.relative_size_squared == 0.25);
}
