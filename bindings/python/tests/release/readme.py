# Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md.
# The Python in README.md.
import meshgauge

assert meshgauge.evaluate("samples/bracket.msh")["scaled_jacobian"].min() > 0.05
