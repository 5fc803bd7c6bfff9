// The number over which the formulas are written. The shader's header makes `Real` f32 or f64, and
// gives `F64`, `ROUNDING` and `TOLERANCE` to match.
//
// A constant is named with `const`, never with `let`, which would round it to f32.

// Several numbers of one element, such as one for each corner. Operators act on each of them.
alias Two = vec2<Real>;
alias Three = vec3<Real>;
alias Four = vec4<Real>;

// This keeps denominators away from 0. It acts only in elements that are doubted anyway.
const TINY = 1e-37;

// The quotient by something that is positive.
fn over(numerator: Real, denominator: Real) -> Real {
    return numerator / max(denominator, TINY);
}

fn squared(value: Real) -> Real {
    return value * value;
}

// The value, negated if `other` is negative.
fn signed_like(value: Real, other: Real) -> Real {
    return select(value, -value, other < 0.0);
}

// x |x|, which rises with x. Comparing these spares a square root for each candidate.
fn signed_square(value: Real) -> Real {
    return value * abs(value);
}

// The inverse of `signed_square`.
fn signed_sqrt(value: Real) -> Real {
    let root = sqrt(abs(value));
    return signed_like(root, value);
}
