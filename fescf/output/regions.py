"""The named surfaces. Files number them from 1 in this order, so only add at the end."""

REGIONS = (
    "left_pin_fillet",
    "right_pin_fillet",
    "left_journal_fillet",
    "right_journal_fillet",
    "oil_bore",
    "left_end",
    "right_end",
)
