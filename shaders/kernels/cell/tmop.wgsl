// The TMOP metrics. At each sample point, T maps the ideal element to the real one.
//
// A family's kernel keeps three invariants of T with `put_sample`, for the ideal element with unit
// edges, and then calls `put_tmop`. Each term is a `Three`: its value, and its values at both ends of
// its input's error. Each result is a `Two`: its value and its error.

// These follow the order of `Shape` in src/metric/tmop.rs, which starts with μ2.
const MU50 = 1u;
const MU51 = 2u;
const MU58 = 3u;
const MU301 = 4u;
const MU302 = 5u;
const MU303 = 6u;
const MU304 = 7u;

// How far each of a term's three inputs is moved, in units of the error.
const SPREAD = Three(0.0, -1.0, 1.0);
// The cube of this stays within f32's range.
const LARGEST_TO_CUBE = 1e10;

// All that the metrics need to know of T.
struct Invariants {
    // |T|².
    norm_square: Real,
    // |adj T|², which only solids need.
    adjugate_square: Real,
    // τ = det T.
    determinant: Real,
}

// The invariants of the matrix with these columns.
fn invariants(a: Vec, b: Vec, c: Vec, determinant: Real) -> Invariants {
    let norm_square = sum3(squares3(a, b, c));
    let adjugate_square = sum3(squares3(cross(a, b), cross(b, c), cross(c, a)));
    return Invariants(norm_square, adjugate_square, determinant);
}

fn put_sample(number: u32, sample: Invariants) {
    if TMOP {
        let row = FIRST_FREE_ROW + 3u * number;
        keep(row, sample.norm_square);
        keep(row + 1u, sample.adjugate_square);
        keep(row + 2u, sample.determinant);
    }
}

fn get_sample(number: u32) -> Invariants {
    let row = FIRST_FREE_ROW + 3u * number;
    return Invariants(kept(row), kept(row + 1u), max(kept(row + 2u), 1e-20));
}

// Writes every TMOP metric that is wanted. `least` is the least determinant of the samples, and
// `noise` the greatest of any.
fn put_tmop(samples: u32, ideal_size: Real, least: Real, noise: Real) {
    if !TMOP {
        return;
    }
    vouch(noise < SIGN_NOISE / 4.0);
    var target_size = params.target_size;
    if target_size == 0.0 {
        target_size = values[SLOTS * params.stride + element];
    }

    // An element with a sample that is not positive has no finite value.
    let samples_to_use = select(0u, samples, least > 0.0);
    for (var number = 0u; number < params.recipe_count; number++) {
        let recipe = params.recipes[number];
        var total = Two(0.0);
        for (var sample = 0u; sample < samples_to_use; sample++) {
            let term = compound(recipe, get_sample(sample), ideal_size, target_size, noise);
            let mean = total + term / Real(samples);
            total = select(mean, max(total, term), params.largest_sample != 0u);
        }
        emit(recipe.slot, total.x, total.y);
        if least <= 0.0 {
            store(recipe.slot, UNBOUNDED);
        }
    }
}

// A metric at one sample: a weighted power of a shape term plus one of a volume term.
fn compound(recipe: Recipe, sample: Invariants, ideal_size: Real, target_size: Real, noise: Real) -> Two {
    var total = Two(0.0);
    if recipe.shape_weight > 0.0 {
        let shape = shape_term(recipe.shape, sample, noise);
        total += recipe.shape_weight * power(shape, recipe.shape_power);
    }
    if recipe.volume_weight > 0.0 {
        let size = size_in_mesh(sample.determinant * ideal_size);
        let volume = volume_term(recipe.volume, size, target_size, noise);
        total += recipe.volume_weight * power(volume, recipe.volume_power);
    }
    return total;
}

// A term that is 0 where T is a multiple of a rotation.
fn shape_term(shape: u32, sample: Invariants, noise: Real) -> Three {
    // Each term starts from a ratio that is at least 1. In 2D it is |T|² / 2τ.
    var ratio = sample.norm_square / (2.0 * sample.determinant);
    // The ratio's noise is this multiple of the determinant's.
    var gain = Real(1.0);
    if SOLID {
        // μ301 takes |T| |adj T| / 3τ, and μ302 its square.
        let norms = sqrt(sample.norm_square * sample.adjugate_square);
        let condition = min(norms / (3.0 * sample.determinant), 1e18);
        let by_condition = select(condition, condition * condition, shape == MU302);

        // μ304 takes |T|³ / 3√3 τ, and μ303 its power ⅔.
        let norm_cube = ratio * sqrt(sample.norm_square) * (2.0 / (3.0 * SQRT_3));
        let by_norm = select(norm_cube, squared(cbrt(norm_cube)), shape == MU303);

        ratio = select(by_norm, by_condition, shape <= MU302);
        gain = select(gain, 2.0, shape == MU301);
        gain = select(gain, 4.0, shape == MU302);
    }
    let ratios = ratio * (1.0 + SPREAD * gain * noise);
    let largest_excess = select(Real(LARGEST_TO_CUBE), LARGEST, SOLID);
    let excess = capped(max(ratios - 1.0, Three(0.0)), largest_excess);

    // Written as polynomials in μ2, the other 2D terms do not cancel near the ideal.
    switch shape {
        case MU50: { return excess * (excess + 2.0) * 2.0; }
        case MU51: { return excess * (excess * 2.0 + 3.0) * (excess * 2.0 + 3.0); }
        case MU58: { return excess * (excess + 1.0) * 4.0; }
        default: { return excess; }
    }
}

// (τᵏ − 1)² / 2τᵏ, where τ is the size over the target's.
fn volume_term(k: u32, size: Real, target_size: Real, noise: Real) -> Three {
    // The term is the same for τ and its inverse, so take whichever is larger.
    let larger = max(size, target_size);
    let smaller = max(min(size, target_size), larger * 1e-20);
    let ratio = min(over(larger, smaller), 1e20);

    let largest_base = select(Real(LARGEST_TO_CUBE), LARGEST, k < 3u);
    let base = capped(ratio * (1.0 + SPREAD * noise), largest_base);
    let second_factor = select(Three(1.0), base, k > 1u);
    let third_factor = select(Three(1.0), base, k > 2u);
    let raised = base * second_factor * third_factor;

    let excess = raised - 1.0;
    return excess * (excess / (raised * 2.0));
}

// A power of a term, with its error.
fn power(term: Three, exponent: Real) -> Two {
    var raised = capped(term, LARGEST);
    if exponent == 2.0 {
        raised *= raised;
    } else if exponent != 1.0 {
        raised = Three(
            general_power(raised.x, exponent),
            general_power(raised.y, exponent),
            general_power(raised.z, exponent),
        );
    }
    raised = capped(raised, LARGEST);

    // Besides the input's error, a logarithm of up to 35 passes its rounding on.
    let from_input = greatest3(abs(raised - raised.x));
    return Two(raised.x, from_input + raised.x * 16.0 * ROUNDING);
}

// Any power; 0 for a base that is not positive.
fn general_power(base: Real, exponent: Real) -> Real {
    let raised_logarithm = logarithm(max(base, 1e-36)) * exponent;
    let raised = exponential(clamp(raised_logarithm, -80.0, 40.0));
    return select(0.0, raised, base > 0.0);
}

// WGSL only, from here on: an overflow has no defined result in a shader.

// Keeps later powers of a term within range. What is cut makes the element doubted.
fn capped(term: Three, most: Real) -> Three {
    vouch(greatest3(term) < most);
    return min(term, Three(most));
}
