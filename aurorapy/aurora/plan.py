"""The old name of `translation.plan`."""

from aurorapy.aurora.translation.plan import Plan

__all__ = ["Plan"]
