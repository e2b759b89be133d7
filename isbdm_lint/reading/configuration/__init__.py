"""The files that arrange a site: its configuration, sidebars, categories, tags and authors."""
