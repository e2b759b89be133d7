"""The words for an address that is refused for its form, whatever it leads to."""

from isbdm_lint.reading.needs import STOPS
from isbdm_lint.targets.lookup import Target
from isbdm_lint.text import clipped

from ._link_causes import Explanation, hidden_character


def refused_address(url: str, target: Target, is_read_by_the_build: bool) -> Explanation | None:
    """Explain a target's `refusal`, if it has one. The build parses a Markdown link's URL, but not a component's."""
    shown = clipped(url)
    ending = STOPS if is_read_by_the_build else ""
    meant = target.address
    match target.refusal:
        case "no host":
            return Explanation(f"{shown} is not a whole address{ending}", "Add the rest of it, or remove the link.")
        case "host":
            help = "Correct the site's name, between the // and the next slash."
            if hidden := hidden_character(url):
                help = f"It holds {hidden}, which cannot be seen. Type the address again."
            return Explanation(f"{shown} is no URL{ending}", help)
        case "port":
            help = "After a site's name, a colon may be followed only by a port's number. Correct it, or take it out."
            return Explanation(f"{shown} is no URL{ending}", help)
        case "stray percent":
            return Explanation(f"{shown} has a % that begins no escape{STOPS}", "Write the sign as %25.", meant)
        case "base URL":
            message = f"The redirect's destination, {shown}, begins with the base URL{STOPS}"
            return Explanation(message, f"Change it to {meant}: the plugin adds the base URL.", meant)
        case "no first slash":
            message = f"The redirect's destination, {shown}, is read from the old address, and leads nowhere"
            return Explanation(message, f"Change it to {meant}.", meant)
        case "static file":
            message = f"The redirect's destination, {shown}, is a file and not a page{STOPS}"
            return Explanation(message, "Write the file's whole address, beginning with https://.")
    return None
