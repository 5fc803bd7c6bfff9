// The Jacobian determinant in the Bernstein basis, whose coefficients bound it (Johnen, Remacle and
// Geuzaine).
//
// `bounds` takes the extreme coefficients, and where those are loose, has them refined. A hex and a
// quadratic tet have few enough coefficients to keep in registers, as the `Patch` of `triquadratic`
// or of `cubic`, which `subdivision` halves. The other curved types get only the bound along `lines`.

// A lower and an upper bound of the Jacobian determinant over a whole element.
struct Bounds {
    least: Noisy,
    greatest: Noisy,
}
