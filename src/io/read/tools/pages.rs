//! Fresh memory for large arrays. Touching it for the first time can cost more than decoding what goes into it.

use bytemuck::Zeroable;

/// Zeroed values that are all about to be written, or `None` if the system has too little memory.
pub(super) fn zeroed<T: Zeroable>(len: usize) -> Option<Vec<T>> {
    let values = bytemuck::try_zeroed_vec(len).ok()?;
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    ask_for_huge_pages(&values);
    Some(values)
}

/// Asks for one page fault in place of hundreds. Only pages wholly within the values are meant, so no memory is added.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn ask_for_huge_pages<T>(values: &[T]) {
    const HUGE_PAGE: usize = 2 << 20;

    let start = values.as_ptr().cast::<u8>();
    let before_first_page = start.addr().wrapping_neg() % HUGE_PAGE;
    let pages = size_of_val(values).saturating_sub(before_first_page) / HUGE_PAGE;
    if pages > 0 {
        let first_page = start.wrapping_add(before_first_page).cast_mut();
        // SAFETY: the range lies within `values`, and this advice changes neither its contents nor who may use it.
        // If the system refuses, the pages stay small.
        unsafe { libc::madvise(first_page.cast(), pages * HUGE_PAGE, libc::MADV_HUGEPAGE) };
    }
}
