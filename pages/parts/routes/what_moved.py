"""After a re-plan: how the plan differs from the one that it started from."""

from collections.abc import Collection

import streamlit as st

from mdgvrp_core.facade.days import Day, Plan, counted
from mdgvrp_core.facade.files import some_of
from mdgvrp_core.facade.outputs import Handout, route_name
from mdgvrp_core.facade.planning import Move, moved_orders, unchanged_routes
from mdgvrp_core.facade.runs import Workspace
from pages.parts.left_out import left_out_table
from pages.parts.routes.edit_log import plan_difference
from pages.parts.routes.focus import site_label
from pages.parts.text import plain

NO_ROUTE = "On no route"
MOST_ROUTES_NAMED = 30


def what_moved(workspace: Workspace, handout: Handout) -> None:
    run, day, plan = workspace.run, handout.day, handout.plan
    st.subheader("What moved", anchor=False)
    earlier = run.parent if run and run.request.start else None
    before = workspace.runner.plan(earlier or "")
    old_day = workspace.runner.store.day(earlier or "")
    if not (run and before and old_day):
        st.caption("After a re-plan, this shows which orders changed hands and what it cost.")
        return
    out = [index for index, route in enumerate(run.request.start) if not route.orders]
    moves = moved_orders(before.routes, plan.routes, out)
    handed_over = sum(None not in (move.before, move.after) for move in moves)
    same = unchanged_routes(before.routes, plan.routes)
    st.markdown(f"Against the plan before: {plan_difference(day, before, plan)}")
    st.markdown(f"{counted(handed_over, 'order')} changed vehicle. {_sheets_to_print(plan, same)}")
    if moves:
        rows = [_row(handout, old_day, before, move, out) for move in moves]
        st.dataframe(rows, hide_index=True)
    if plan.unassigned:
        st.warning(f"{counted(len(plan.unassigned), 'order')} on no route:")
        left_out_table(day, plan.unassigned)
    st.button(
        "Back to the plan before",
        icon=":material/undo:",
        help="The re-plan stays in History.",
        on_click=workspace.open,
        args=(earlier,),
    )


def _sheets_to_print(plan: Plan, same: set[int]) -> str:
    changed = [str(index + 1) for index in range(len(plan.routes)) if index not in same]
    if not changed:
        return "Every route is as it was."
    if not same:
        return "Every route needs a new sheet."
    which = (
        f"Route {changed[0]} needs"
        if len(changed) == 1
        else f"Routes {some_of(changed, MOST_ROUTES_NAMED)} need"
    )
    return plain(f"{which} a new sheet; {counted(len(same), 'route')} stayed the same.")


def _row(
    handout: Handout, old_day: Day, before: Plan, move: Move, out: Collection[int]
) -> dict[str, str]:
    old, new = (day.order_by_id.get(move.order) for day in (old_day, handout.day))
    was = _place(before, move.before) + (" (out)" if new and move.before in out else "")
    now = _place(handout.plan, move.after)
    if move.after == move.before and move.before in out:
        now += " (spare)"
    return {
        "Order": site_label(new or old_day.order_by_id[move.order]),
        "Was": was or (NO_ROUTE if old else "New"),
        "Is now": now or (NO_ROUTE if new else "Cancelled"),
    }


def _place(plan: Plan, index: int | None) -> str:
    return "" if index is None else route_name(index, plan.routes[index])
