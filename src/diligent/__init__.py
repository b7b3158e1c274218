"""An exact study planner. The public names are in `diligent.judge` and `diligent.planner`."""

__version__ = "0.1.0"
