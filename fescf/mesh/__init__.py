"""The layered mesh that the rule prescribes, and the audit that checks the finished mesh.

`mesher.py` shows the steps in order. The rule's symbols are r for a notch's radius, and a = r/4 for
the element size on it.
"""
