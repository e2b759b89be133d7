"""Pages to Site: routes, anchors, link resolution, labels and elements."""
