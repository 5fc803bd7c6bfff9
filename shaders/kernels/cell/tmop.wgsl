// The TMOP metrics, from three invariants of T at each sample: |T|², |adj T|² and det T. A family's
// kernel keeps those for the ideal element with unit edges, then calls `put_tmop`.
//
// Each term is a `Three`: its value, and its values at both ends of its input's error.

// The order of `Shape` in src/metric/tmop.rs.
const MU50 = 1u;
const MU51 = 2u;
const MU58 = 3u;
const MU301 = 4u;
const MU302 = 5u;
const MU303 = 6u;
const MU304 = 7u;

const SPREAD = Three(0.0, -1.0, 1.0);

fn invariants(a: Vec, b: Vec, c: Vec, determinant: Real) -> Three {
    return Three(sum3(squares3(a, b, c)), sum3(squares3(cross(a, b), cross(b, c), cross(c, a))), determinant);
}

fn put_sample(sample: u32, values: Three) {
    if TMOP {
        let row = FIRST_FREE_ROW + 3u * sample;
        keep(row, values.x);
        keep(row + 1u, values.y);
        keep(row + 2u, values.z);
    }
}

// Keeps later powers within range. What is cut makes the element doubted.
fn capped(term: Three, most: Real) -> Three {
    vouch(greatest3(term) < most);
    return min(term, Three(most));
}

fn shape_term(shape: u32, sample: Three, noise: Real) -> Three {
    var ratio = sample.x / (2.0 * sample.z);
    var gain = Real(1.0);
    if SOLID {
        let condition = min(sqrt(sample.x * sample.y) / (3.0 * sample.z), 1e18);
        let mean_ratio = ratio * sqrt(sample.x) * (2.0 / (3.0 * SQRT_3));
        let by_condition = select(condition, condition * condition, shape == MU302);
        ratio = select(select(mean_ratio, squared(cbrt(mean_ratio)), shape == MU303), by_condition, shape <= MU302);
        gain = select(select(gain, 2.0, shape == MU301), 4.0, shape == MU302);
    }
    let excess = capped(max(ratio * (1.0 + SPREAD * gain * noise) - 1.0, Three(0.0)), select(Real(1e10), LARGEST, SOLID));
    switch shape {
        case MU50: { return excess * (excess + 2.0) * 2.0; }
        case MU51: { return excess * (excess * 2.0 + 3.0) * (excess * 2.0 + 3.0); }
        case MU58: { return excess * (excess + 1.0) * 4.0; }
        default: { return excess; }
    }
}

// (τᵏ − 1)²/(2τᵏ), which is the same for τ and its inverse.
fn volume_term(k: u32, size: Real, target_size: Real, noise: Real) -> Three {
    let ratio = min(over(max(size, target_size), max(min(size, target_size), max(size, target_size) * 1e-20)), 1e20);
    let base = capped(ratio * (1.0 + SPREAD * noise), select(Real(1e10), LARGEST, k < 3u));
    let raised = base * select(Three(1.0), base, k > 1u) * select(Three(1.0), base, k > 2u);
    return (raised - 1.0) * ((raised - 1.0) / (raised * 2.0));
}

fn general_power(base: Real, exponent: Real) -> Real {
    return select(0.0, exponential(clamp(logarithm(max(base, 1e-36)) * exponent, -80.0, 40.0)), base > 0.0);
}

// The value and the error of a weighted power of a term.
fn weighted(term: Three, weight: Real, exponent: Real) -> Two {
    var raised = capped(term, LARGEST);
    if exponent == 2.0 {
        raised *= raised;
    } else if exponent != 1.0 {
        raised = Three(general_power(raised.x, exponent), general_power(raised.y, exponent), general_power(raised.z, exponent));
    }
    raised = capped(raised, LARGEST);
    // A logarithm of up to 35 passes its rounding on.
    return weight * Two(raised.x, greatest3(abs(raised - raised.x)) + raised.x * 16.0 * ROUNDING);
}

// `least` is the least determinant of the samples, and `noise` the greatest of any.
fn put_tmop(samples: u32, ideal_size: Real, least: Real, noise: Real) {
    if !TMOP {
        return;
    }
    vouch(noise < SIGN_NOISE / 4.0);
    var target_size = params.target_size;
    if target_size == 0.0 {
        target_size = values[SLOTS * params.stride + element];
    }
    for (var number = 0u; number < params.recipe_count; number++) {
        let recipe = params.recipes[number];
        var total = Two(0.0);
        for (var sample = 0u; sample < select(0u, samples, least > 0.0); sample++) {
            let row = FIRST_FREE_ROW + 3u * sample;
            let at = Three(kept(row), kept(row + 1u), max(kept(row + 2u), 1e-20));
            var term = Two(0.0);
            if recipe.shape_weight > 0.0 {
                term += weighted(shape_term(recipe.shape, at, noise), recipe.shape_weight, recipe.shape_power);
            }
            if recipe.volume_weight > 0.0 {
                let volume = volume_term(recipe.volume, size_in_mesh(at.z * ideal_size), target_size, noise);
                term += weighted(volume, recipe.volume_weight, recipe.volume_power);
            }
            total = select(total + term / Real(samples), max(total, term), params.largest_sample != 0u);
        }
        emit(recipe.slot, total.x, total.y);
        if least <= 0.0 {
            store(recipe.slot, UNBOUNDED);
        }
    }
}
