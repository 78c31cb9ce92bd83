"""Put the dashboard in the wheel, so that `csa app` works without a checkout.

Hatch's own force-include would also copy it into an editable install, where it goes stale.
"""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

DASHBOARD = ("app.py", "pages", ".streamlit/config.toml")


class DashboardHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":
            build_data["force_include"] |= {path: f"csa_dashboard/{path}" for path in DASHBOARD}
