"""Why a link, an import or a name leads nowhere, and what was meant."""
