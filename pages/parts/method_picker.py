"""The search's options: what to weigh, for how long, and by which method."""

from collections.abc import Mapping, Sequence
from math import floor, log10
from typing import Any

import streamlit as st

from mdgvrp_core.facade.days import AXES, Axis
from mdgvrp_core.facade.outputs import axis_name
from mdgvrp_core.facade.planning import DEFAULT_METHOD, METHODS, Method, Parameter, default_seconds
from mdgvrp_core.facade.runs import Request, Workspace
from pages.parts.state import my_workspace, remembered
from pages.parts.text import plain

KEY = "search"
DEFAULTS = {"first": "cost", "second": "co2", "seconds": None, "seed": 0, "method": DEFAULT_METHOD}
NO_AXIS = "nothing"


def chosen_request(workspace: Workspace) -> Request:
    """What the options in this workspace ask for."""
    option = {
        name: workspace.recall(f"{KEY}.{name}", default) for name, default in DEFAULTS.items()
    }
    method = METHODS.get(option["method"], METHODS[DEFAULT_METHOD])
    return Request(
        axes=tuple(axis for axis in (option["first"], option["second"]) if axis != NO_AXIS),
        seconds=option["seconds"],
        seed=option["seed"],
        method=method.name,
        parameters=_changed_parameters(workspace, method, KEY),
    )


@st.fragment
def search_options(workspace: Workspace) -> None:
    left, right = st.columns(2)
    first = left.selectbox("Weigh", AXES, format_func=axis_name, **_option("first"))
    partners = _partners(first)
    if workspace.recall(f"{KEY}.second", DEFAULTS["second"]) not in partners:
        workspace.remember(f"{KEY}.second", partners[0])
    right.selectbox(
        "against",
        partners,
        format_func=lambda axis: "Nothing: one best plan" if axis == NO_AXIS else axis_name(axis),
        **_option("second"),
    )
    automatic = default_seconds(workspace.day, chosen_request(workspace).method)
    left.number_input(
        "Search time (seconds)",
        min_value=1,
        max_value=3600,
        value=None,
        placeholder=f"Automatic: {automatic:g}",
        help="A longer search finds slightly better plans. You can stop it at any time.",
        **_option("seconds"),
    )
    right.number_input(
        "Seed",
        min_value=0,
        max_value=2**31 - 1,
        help="Another seed sends the search along other paths.",
        **_option("seed"),
    )
    name = st.selectbox(
        "Method", METHODS, format_func=lambda name: METHODS[name].title, **_option("method")
    )
    st.caption(plain(METHODS[name].summary))
    parameter_sliders(METHODS[name], KEY, chosen_request(workspace).axes)


def parameter_sliders(method: Method[Any], key: str, axes: Sequence[Axis]) -> dict[str, object]:
    """A slider or switch for each parameter. Returns those that differ from their defaults."""
    workspace = my_workspace()
    changed = _changed_parameters(workspace, method, key)
    unused = method.unused(axes, changed)
    with st.container(horizontal=True):  # above the sliders, which may not all fit the window
        _preset_buttons(workspace, method, key, changed)
    for index, spec in enumerate(method.parameters):
        if index % 2 == 0:
            row = st.columns(2, gap="medium")
        with row[index % 2], st.container(gap=None):
            _control(spec, _key(key, method, spec), disabled=spec.name in unused)
            if spec.name in unused:
                st.caption(plain(unused[spec.name]))
    return changed


def _preset_buttons(
    workspace: Workspace, method: Method[Any], key: str, changed: dict[str, object]
) -> None:
    def preset(label: str, icon: str, help_text: str, values: Mapping[str, object]) -> None:
        st.button(
            label,
            type="tertiary",
            icon=icon,
            help=help_text,
            key=f"{key}.{method.name} {label}",
            disabled=changed == values,
            on_click=_set_all,
            args=(workspace, method, key, values),
        )

    preset("Reset to the defaults", ":material/restart_alt:", "The values for daily use.", {})
    if method.as_published:
        help_text = "The paper's values, with this product's additions switched off."
        preset("As published", ":material/article:", help_text, method.as_published)


def _partners(first: Axis) -> list[str]:
    """What `first` can be weighed against. Balance alone would reward detours."""
    others: list[str] = [axis for axis in AXES if axis != first]
    return others if first == "balance" else [*others, NO_AXIS]


def _option(name: str) -> dict[str, Any]:
    return remembered(f"{KEY}.{name}", DEFAULTS[name])


def _control(spec: Parameter, key: str, *, disabled: bool) -> None:
    label, kept = plain(spec.label), remembered(key, spec.default)
    kept["disabled"] = disabled
    if isinstance(spec.default, bool):
        st.toggle(label, help=plain(spec.help), **kept)
        return
    kind, help_text = type(spec.default), plain(f"{spec.help} Default: {spec.default:g}.")
    step = 1 if kind is int else _step(spec)
    st.slider(
        label, kind(spec.low), kind(spec.high), step=step, format="%g", help=help_text, **kept
    )


def _step(spec: Parameter) -> float:
    """A power of ten that gives a hundred steps or more, and lands on the default."""
    digits = 2 - floor(log10(spec.high - spec.low))
    while round(spec.default, digits) != spec.default and digits < 6:
        digits += 1
    return 10.0**-digits


def _key(key: str, method: Method[Any], spec: Parameter) -> str:
    return f"{key}.{method.name}.{spec.name}"


def _changed_parameters(workspace: Workspace, method: Method[Any], key: str) -> dict[str, object]:
    values = {
        spec: workspace.recall(_key(key, method, spec), spec.default) for spec in method.parameters
    }
    return {spec.name: value for spec, value in values.items() if value != spec.default}


def _set_all(
    workspace: Workspace, method: Method[Any], key: str, values: Mapping[str, object]
) -> None:
    for spec in method.parameters:
        workspace.remember(_key(key, method, spec), values.get(spec.name, spec.default))
