"""Download buttons. A file is made only when its button is pressed."""

from typing import Any

import streamlit as st

from mdgvrp_core.facade.outputs import DOWNLOADS, Handout


def download_button(handout: Handout, file_name: str, **options: Any) -> None:
    """`options` go to `st.download_button`."""
    download = DOWNLOADS[file_name]
    usual: dict[str, Any] = {"help": download.help, "icon": ":material/download:", "key": file_name}
    st.download_button(
        download.label,
        data=lambda: download.make(handout),
        file_name=file_name,
        mime=download.mime,
        on_click="ignore",
        **usual | options,
    )
