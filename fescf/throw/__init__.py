"""The throw's geometry without a CAD kernel: fillet profiles, web outlines and input checks.

x runs along the shaft from the left bearing centre, y from the journal's axis towards the crankpin,
and z across the web. Dimensions have the rule's symbols, which docs/input.md draws.
"""
