"""Report: what the plan saves, against what, and what the figures rest on."""

import streamlit as st

from mdgvrp_core.facade.days import counted
from mdgvrp_core.facade.outputs import (
    Handout,
    assumptions,
    breakdowns,
    co2_by_stage,
    comparison_table,
    comparisons,
    costs_by_kind,
    day_in_brief,
    headlines,
    standing,
    working_day,
)
from pages.parts.charts import show_chart
from pages.parts.downloads import download_button
from pages.parts.frame import need_plan, open_page
from pages.parts.front_chart import front_figure
from pages.parts.left_out import left_out_table
from pages.parts.own_plan import own_plan, own_plan_upload, show_list
from pages.parts.plan_map import plan_map
from pages.parts.report.shares import share_chart
from pages.parts.text import plain


def summary(handout: Handout) -> None:
    with st.container(key="headline", horizontal=True):
        for label, value, detail in headlines(handout):
            st.metric(label, plain(value), delta_description=plain(detail))
    if warnings := handout.warnings:
        show_list(st.error, f"This plan breaks {counted(len(warnings), 'rule')}.", warnings)


def savings(handout: Handout) -> None:
    st.subheader("What it saves", anchor=False)
    for comparison in comparisons(handout):
        st.markdown(f"**{plain(comparison.difference)}** {plain(comparison.verdict)}")
    if sentence := standing(handout):
        st.markdown(plain(sentence))
    header, rows = comparison_table(handout)
    columns = zip(header, *rows, strict=True)
    st.table(
        {name or " ": list(map(plain, cells)) for name, *cells in columns}, border="horizontal"
    )


def front(handout: Handout) -> None:
    result = handout.result
    first, last = result.axes[0], result.axes[-1]
    others = {"Edited": handout.plan if handout.is_edited else None, "Today": handout.today}
    marks = {name: (p.figure(first), p.figure(last)) for name, p in others.items() if p}
    points = [(plan.figure(first), plan.figure(last)) for plan in result.plans]
    chosen = None if handout.is_edited else (handout.plan.figure(first), handout.plan.figure(last))
    st.subheader(f"{counted(len(points), 'plan')} to choose from", anchor=False)
    show_chart(front_figure(result.day, result.axes, points, chosen, marks), key="choice")


def sources(handout: Handout) -> None:
    day = handout.day
    st.subheader("Where cost and CO2 come from", anchor=False)
    for title, parts in breakdowns(handout).items():
        left, right = st.columns(2, gap="large")
        with left:
            share_chart(day, f"Cost by {title.lower()}", "cost", {p.name: p.cost for p in parts})
        with right:
            share_chart(day, f"CO2 by {title.lower()}", "co2", {p.name: p.co2_kg for p in parts})
    left, right = st.columns(2, gap="large")
    with left:
        share_chart(day, "Cost by kind", "cost", costs_by_kind(handout))
    with right:
        share_chart(day, "CO2 by where it is emitted", "co2", co2_by_stage(handout))


workspace = open_page()
top = st.container(horizontal=True, vertical_alignment="center")
top.title(plain(f"Report: {workspace.day.name or 'today'}"), anchor=False, width="content")
top.caption(day_in_brief(workspace.day), width="stretch")
result, plan = need_plan(workspace)
handout = Handout(result, plan, own_plan(result.day))
with top:
    download_button(handout, "order_co2.csv")
    download_button(handout, "report.html", type="primary")

summary(handout)
left, right = st.columns([11, 8], gap="large")
with left:
    savings(handout)
with right:
    front(handout)
with st.container(border=True):
    st.markdown("**Measure it against the routes that you drive today**")
    own_plan_upload(result.day)
if plan.routes:
    sources(handout)
if plan.unassigned:
    st.subheader(counted(len(plan.unassigned), "unassigned order"), anchor=False)
    left_out_table(result.day, plan.unassigned)
left, right = st.columns(2, gap="large")
with left:
    st.subheader(counted(len(plan.routes), "route"), anchor=False)
    plan_map(result.day, plan, key="report_map")
    if sentences := working_day(handout):
        st.caption(plain(" ".join(sentences)))
with right:
    st.subheader("Assumptions", anchor=False)
    topics = {f"**{topic}**": plain(text) for topic, text in assumptions(handout).items()}
    st.table(topics, border="horizontal")
