"""The tools of the classroom. Each reaches a language only through `aurorapy.pipeline`."""
