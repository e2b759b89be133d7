"""Files to a Site, quickly: from the cache, and on several cores."""
