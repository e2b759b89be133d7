"""MDX as Docusaurus compiles it: a markdown-it-py plugin, and a tree with exact spans."""
