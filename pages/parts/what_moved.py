"""After a re-plan: how the plan differs from the one that it started from."""

import pandas as pd
import streamlit as st

from mdgvrp_core.export.handout import Handout
from mdgvrp_core.export.words import route_name
from mdgvrp_core.model.plan import Plan
from mdgvrp_core.model.wording import counted
from mdgvrp_core.planning.moves import Move, moved_orders, unchanged_routes
from mdgvrp_core.runs.desk import Desk
from pages.parts.edit_log import plan_difference
from pages.parts.left_out import left_out_table
from pages.parts.text import plain

NO_ROUTE = "On no route"


def what_moved(desk: Desk, handout: Handout) -> None:
    run, day, plan = desk.run, handout.day, handout.plan
    st.subheader("What moved", anchor=False)
    replanned = run and run.parent and (run.request.start or run.request.keep)
    before = desk.runner.plan(run.parent) if replanned else None
    if before is None:
        st.caption("After a re-plan, this shows which orders changed hands and what it cost.")
        return
    moves = moved_orders(before.routes, plan.routes)
    handed_over = sum(None not in (move.before, move.after) for move in moves)
    same = unchanged_routes(before.routes, plan.routes)
    st.markdown(f"Against the plan before: {plan_difference(day, before, plan)}")
    st.markdown(f"{counted(handed_over, 'order')} changed vehicle. {_sheets_to_print(plan, same)}")
    if moves:
        rows = [_row(handout, before, move) for move in moves]
        table = pd.DataFrame(rows).dropna(axis="columns", how="all")
        st.dataframe(table, hide_index=True, placeholder="")
    if plan.unassigned:
        st.warning(f"{counted(len(plan.unassigned), 'order')} on no route:")
        left_out_table(day, plan.unassigned)
    st.button(
        "Back to the plan before",
        icon=":material/undo:",
        help="The re-plan stays in History.",
        on_click=desk.open,
        args=(run.parent,),
    )


def _sheets_to_print(plan: Plan, same: set[int]) -> str:
    changed = [str(index + 1) for index in range(len(plan.routes)) if index not in same]
    if not changed:
        return "Every route is as it was."
    if not same:
        return "Every route needs a new sheet."
    which = (
        f"Route {changed[0]} needs" if len(changed) == 1 else f"Routes {', '.join(changed)} need"
    )
    return plain(f"{which} a new sheet; {counted(len(same), 'route')} stayed the same.")


def _row(handout: Handout, before: Plan, move: Move) -> dict[str, str | None]:
    order = handout.day.order_by_id.get(move.order)
    waited = any(entry.order == move.order for entry in before.unassigned)
    return {
        "Order": move.order,
        "Name": (order and order.name) or None,
        "Was": _place(before, move.before) or (NO_ROUTE if waited else "New"),
        "Is now": _place(handout.plan, move.after) or (NO_ROUTE if order else "Cancelled"),
    }


def _place(plan: Plan, index: int | None) -> str:
    return "" if index is None else route_name(index, plan.routes[index])
