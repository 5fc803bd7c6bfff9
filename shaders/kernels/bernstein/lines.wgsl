// The least value along a line of coefficients.
//
// Along an edge's direction the coefficients form lines, each of which is a polynomial of one
// variable. The determinant is a weighted mean of these, so their least value bounds it, and on an
// edge of the element it is one of them.

// The least values of three quadratics, from their coefficients.
fn least_of_quadratic(start: Three, control: Three, end: Three) -> Three {
    // A parabola dips below both ends only if the control value does.
    let fall = max(start - control, Three(0.0));
    let rise = max(end - control, Three(0.0));
    return min(min(start, end), control + fall * over3(rise, fall + rise));
}

// The least value of a cubic, from its coefficients.
fn least_of_cubic(line: Four) -> Real {
    // The derivative is a quadratic with these coefficients, scaled so that their products stay in range.
    let steps = line.yzw - line.xyz;
    let slopes = steps * over(1.0, greatest3(abs(steps)));
    let linear = slopes.y - slopes.x;
    let quadratic = slopes.z - slopes.y - linear;
    let root = sqrt(max(slopes.y * slopes.y - slopes.x * slopes.z, 0.0));

    // Take the zero at which it rises, by the formula in which nothing cancels.
    let numerator = select(root - linear, -slopes.x, linear > 0.0);
    let denominator = select(quadratic, root + linear, linear > 0.0);
    let at = over(clamp(numerator, 0.0, max(denominator, 0.0)), denominator);

    let three = line.xyz + steps * at;
    let two = three.xy + (three.yz - three.xy) * at;
    return min(min(line.x, line.w), two.x + (two.y - two.x) * at);
}

// The coefficients of a quintic, each half counted from its own end.
struct Quintic {
    near: Three,
    far: Three,
}

// After so many halvings, the coefficients of a line are within a millionth of its sag of its values.
const LINE_HALVINGS = 10u;

// Encloses the least value of a line that has no closed form. It is halved again and again, and of
// the higher half only the least coefficient is kept. That is its least value if the line is convex.
fn least_by_halving(whole: Quintic, attained: Real, largest: Real) -> Enclosure {
    var line = whole;
    var dropped = Real(BEYOND);
    for (var halving = 0u; halving < LINE_HALVINGS; halving++) {
        if !is_loose(Enclosure(quintic_low(line), attained), largest) {
            break;
        }
        let near = near_half(line);
        let far = near_half(Quintic(line.far, line.near));
        let near_is_lower = quintic_low(near) < quintic_low(far);
        dropped = min(dropped, max(quintic_low(near), quintic_low(far)));
        line = Quintic(select(far.near, near.near, near_is_lower), select(far.far, near.far, near_is_lower));
    }
    return Enclosure(min(dropped, quintic_low(line)), min(line.near.x, line.far.x));
}

// WGSL only, from here on: it has no arrays of any length, so a longer line is always a quintic.

fn quintic_low(line: Quintic) -> Real {
    return least3(min(line.near, line.far));
}

// De Casteljau's halving: each level takes the means of neighbours, and the first is a coefficient.
fn near_half(line: Quintic) -> Quintic {
    let first = (line.near.x + line.near.y) * 0.5;
    let rest = (Four(line.near.yz, line.far.zy) + Four(line.near.z, line.far.zyx)) * 0.5;
    let second = (Four(first, rest.xyz) + rest) * 0.5;
    let third = (second.xyz + second.yzw) * 0.5;
    let fourth = (third.xy + third.yz) * 0.5;
    let middle = (fourth.x + fourth.y) * 0.5;
    return Quintic(Three(line.near.x, first, second.x), Three(middle, fourth.x, third.x));
}
