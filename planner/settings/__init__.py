"""Every setting and result, defined once. Nothing here loads numba or pandas."""
