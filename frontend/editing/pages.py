"""The pages of a declared entity, and their addresses."""

from collections.abc import Collection

from django.urls import URLPattern, path

from frontend.editing import bulk, lists, rows
from frontend.editing.layout import Layout
from frontend.views.common import planners_write


def entity_urls(layout: Layout, *, without: Collection[str] = ()) -> list[URLPattern]:
    """Leave out "list", "new" or "row" to give that address a view of your own."""
    name, plural = layout.entity.name, layout.entity.plural
    one, many = f"{layout.path or plural}/<id:pk>/", f"terms/<id:pk>/{layout.path or plural}/"
    routes = {
        "list": (many, lists.index, plural),
        "new": (f"{many}new/", planners_write(rows.new), f"new-{name}"),
        "row": (one, planners_write(rows.edit), name),
        "delete": (f"{one}delete/", planners_write(bulk.delete_one), f"delete-{name}"),
        "bulk-delete": (f"{many}delete/", planners_write(bulk.delete_many), f"delete-{plural}"),
    }
    if layout.entity.bulk:
        routes["bulk-edit"] = (f"{many}edit/", planners_write(bulk.edit_many), f"edit-{plural}")
    return [
        path(route, view, {"layout": layout}, name=url_name)
        for key, (route, view, url_name) in routes.items()
        if key not in without
    ]
