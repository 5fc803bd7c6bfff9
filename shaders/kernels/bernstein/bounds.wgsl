// Bounds of a determinant from its Bernstein coefficients. The kernel supplies `tightened`.

// This is beyond every coefficient.
const BEYOND = 1e37;

// The extremes of all coefficients, and of those at the vertices, which the determinant attains.
struct Coefficients {
    low: Real,
    high: Real,
    low_vertex: Real,
    high_vertex: Real,
}

// The least value of a polynomial lies between a bound and a value that it attains.
struct Enclosure {
    low: Real,
    attained: Real,
}

// An enclosure that may be tighter than that of the coefficients.
struct Refined {
    enclosure: Enclosure,
    // Whether it came from the closed form that the CPU tries too.
    is_closed_form: bool,
}

// The bounds of a polynomial whose coefficients are sums of products as large as `scale`. The upper
// one is tight only if it is wanted.
fn bounds_of(range: Coefficients, scale: Real, wants_upper: bool) -> Bounds {
    // The greatest value of a polynomial is the least of its negative.
    let largest = max(range.high, -range.low);
    let first_lower = Enclosure(range.low, range.low_vertex);
    let first_upper = Enclosure(-range.high, -range.high_vertex);

    // One loop serves both sides, so that the search is compiled once, and threads with different
    // loose sides run it together.
    var lower = Refined(first_lower, false);
    var upper = Refined(first_upper, false);
    var lower_is_due = is_loose(first_lower, largest);
    var upper_is_due = is_loose(first_upper, largest) & wants_upper;
    while lower_is_due | upper_is_due {
        let sign = select(Real(-1.0), Real(1.0), lower_is_due);
        let attained = select(first_upper.attained, first_lower.attained, lower_is_due);
        let refined = tightened(sign, attained, largest);
        if lower_is_due {
            lower = refined;
            lower_is_due = false;
        } else {
            upper = refined;
            upper_is_due = false;
        }
    }

    let least = Noisy(lower.enclosure.low, bound_noise(first_lower, lower, largest, scale));
    let greatest = Noisy(-upper.enclosure.low, bound_noise(first_upper, upper, largest, scale));
    return Bounds(least, greatest);
}

// How far a bound may lie below an attained value. The largest coefficient keeps that from vanishing.
fn tolerance(attained: Real, largest: Real) -> Real {
    return max(abs(attained), largest * 0.01) * TIGHTNESS;
}

fn gap(enclosure: Enclosure) -> Real {
    return enclosure.attained - enclosure.low;
}

fn is_loose(enclosure: Enclosure, largest: Real) -> bool {
    return gap(enclosure) > tolerance(enclosure.attained, largest);
}

// WGSL only, from here on: this weighs how far the CPU's bound may be from the shader's.

// The noise of a refined bound, given the enclosure that the coefficients gave at first.
fn bound_noise(first: Enclosure, refined: Refined, largest: Real, scale: Real) -> Real {
    let last = refined.enclosure;
    let margin = 4.0 * ROUNDING * scale;
    let is_surely_refined = gap(first) - margin > tolerance(first.attained, largest);
    let same_closed_form = is_surely_refined & refined.is_closed_form & is_surely_final(last, largest, margin);
    let same_path = is_surely_final(first, largest, margin) | same_closed_form;

    // On any path, the CPU's bound lies in the first enclosure, and within the tolerance of the least value.
    let apart = min(gap(first), max(gap(last), tolerance(last.attained, largest)));

    // Refining rounds numbers that are as large as the coefficients.
    let rounded = scale + select(0.0, largest, is_loose(first, largest));
    return noise_of(rounded + select(apart / ROUNDING, 0.0, same_path), last.low);
}

// Whether the CPU stops at this enclosure, however it rounds. It goes on while the sign is open.
fn is_surely_final(enclosure: Enclosure, largest: Real, margin: Real) -> bool {
    return gap(enclosure) + margin < min(tolerance(enclosure.attained, largest), abs(enclosure.low));
}
