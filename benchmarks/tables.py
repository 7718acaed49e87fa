"""Printing results as Markdown, ready for the docs."""


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}")
    header(*columns)


def header(*columns: str) -> None:
    print()
    line(*columns)
    line(*["---"] * len(columns))


def line(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
