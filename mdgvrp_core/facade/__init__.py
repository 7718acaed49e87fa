"""All that the pages may use of the core. The import rules keep them from the rest.

A module can move or split behind these without a page changing. They are no public interface.
"""
