"""The colour scale for stress, from zero to the peak."""

# Equal steps from 0.1 to 0.96 of Google's Turbo colour map, whose ends are too dark for shading.
COLOUR_BANDS = (
    *("#4559cb", "#4778f0", "#4294ff", "#2fb2f4", "#1ecbda"),
    *("#19e2bb", "#2ff19b", "#55fa76", "#84ff51", "#a7fc3a"),
    *("#c6f034", "#e1dd37", "#f4c73a", "#fdac34", "#fd8d27"),
    *("#f56918", "#e84b0c", "#d43305", "#b91e02", "#9b0f01"),
)
