"""The old name of `analysis.calls`."""

from aurorapy.aurora.analysis.calls import Target, callees

__all__ = ["Target", "callees"]
