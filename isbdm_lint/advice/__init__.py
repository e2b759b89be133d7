"""What a link or an import that leads nowhere was meant to lead to, and what git knows of its target."""
