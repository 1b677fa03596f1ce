"""The fatigue assessment: the loads, the acceptability factor Q and the checklist."""
