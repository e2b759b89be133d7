"""What happens when a page is rendered: the names that it needs, and what fails or is misread."""
